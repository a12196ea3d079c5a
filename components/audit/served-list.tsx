import Link from "next/link";
import type { ReactNode } from "react";
import type { ServedDocument } from "@/lib/audit/event-record";
import { documentPath, recallPath } from "@/lib/platform/links";
import { versionLabel } from "@/lib/sources/versions";
import { Badge } from "../ui/badge";
import { sentenceCase } from "../ui/format";

export function ServedList({
  workspace,
  documents,
}: {
  workspace: string;
  documents: ServedDocument[];
}): ReactNode {
  if (documents.length === 0) return null;
  return (
    <ul aria-label="Documents served" className="card divide-y text-small">
      {documents.map(({ source, version, path, release, revision, status = "current" }, index) => (
        <li key={index} className="flex items-baseline gap-x-3 px-3 py-1.5">
          <span className="mr-auto">
            <Link
              prefetch={false}
              href={documentPath(workspace, source, version, path)}
              className="link wrap-anywhere"
            >
              {path}
            </Link>{" "}
            {status !== "current" && <Badge tone="warning">{sentenceCase(status)}</Badge>}
          </span>
          <span className="text-right text-muted">
            {versionLabel({ source, version })}
            {release !== undefined && `, release ${release}`}
          </span>
          <Link
            prefetch={false}
            href={recallPath(workspace, source, path, revision)}
            className="link whitespace-nowrap"
            aria-label={`Who else got ${path}`}
          >
            Who else?
          </Link>
        </li>
      ))}
    </ul>
  );
}
