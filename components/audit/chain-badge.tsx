import { ShieldAlert, ShieldCheck, ShieldQuestionMark } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import type { Verification } from "@/lib/audit/chain/integrity";
import { workspacePath } from "@/lib/platform/links";
import { Badge } from "../ui/badge";
import { relativeTime } from "../ui/format";

export function ChainBadge({
  workspace,
  verification,
}: {
  workspace: string;
  verification: Verification | null;
}): ReactNode {
  const when = verification && relativeTime(new Date(verification.finished_at), new Date());
  return (
    <Link
      href={workspacePath(workspace, "/audit/integrity")}
      prefetch={false}
      title={verification?.finished_at}
    >
      {!verification && <Badge icon={ShieldQuestionMark}>Not verified yet</Badge>}
      {verification?.valid === true && (
        <Badge tone="success" icon={ShieldCheck}>
          Verified {when}
        </Badge>
      )}
      {verification?.valid === false && (
        <Badge tone="error" icon={ShieldAlert}>
          Failed to verify {when}
        </Badge>
      )}
    </Link>
  );
}
