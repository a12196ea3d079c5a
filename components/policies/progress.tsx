import type { ReactNode } from "react";
import type { AttestationJson } from "@/lib/policy/attestations/list-attestations";
import { Badge, toneIcons } from "../ui/badge";
import { sentenceCase } from "../ui/format";

export function Share({ done, of }: { done: number; of: number }): ReactNode {
  return (
    <span className="inline-flex items-center gap-2 tabular-nums">
      <span className="h-1.5 w-16 overflow-hidden rounded-full bg-border">
        <span className="block h-full bg-accent" style={{ width: `${(100 * done) / (of || 1)}%` }} />
      </span>
      {done} of {of}
    </span>
  );
}

export function Confirmed({ attestations }: { attestations: AttestationJson[] }): ReactNode {
  if (attestations.length === 0) return <span className="text-muted">Nobody asked</span>;
  return (
    <Share done={attestations.filter(({ state }) => state === "confirmed").length} of={attestations.length} />
  );
}

const tones = { confirmed: "success", due: "info", overdue: "error" } as const;

export function AttestationBadge({ state }: Pick<AttestationJson, "state">): ReactNode {
  return (
    <Badge tone={tones[state]} icon={toneIcons[tones[state]]}>
      {sentenceCase(state)}
    </Badge>
  );
}
