import { ArrowDown, ArrowUp, type LucideIcon } from "lucide-react";
import type { ReactNode } from "react";
import type { Figures } from "@/lib/evals/retrieval/figures";
import type { ComparedCase } from "@/lib/evals/runs/compare-runs";
import type { CaseView } from "@/lib/evals/runs/view-runs";
import type { CaseSpec } from "@/lib/evals/suite-format";
import { plural } from "@/lib/platform/text";
import { Badge, type Tone, toneIcons } from "../ui/badge";

function ToneBadge({
  tone,
  icon = toneIcons[tone],
  children,
}: {
  tone: Tone;
  icon?: LucideIcon;
  children: ReactNode;
}): ReactNode {
  return (
    <Badge tone={tone} icon={tone === "neutral" ? undefined : icon}>
      {children}
    </Badge>
  );
}

export function CaseBadge({
  view: { passed, retrieval },
}: {
  view: Pick<CaseView, "passed" | "retrieval">;
}): ReactNode {
  if (retrieval.leaks.length > 0) return <ToneBadge tone="error">Leaks</ToneBadge>;
  if (passed === null) return <ToneBadge tone="neutral">No answer</ToneBadge>;
  return <ToneBadge tone={passed ? "success" : "error"}>{passed ? "Passes" : "Fails"}</ToneBadge>;
}

export function RunBadge({
  figures: { cases, passed, leaks },
  finished = true,
}: {
  figures: Figures;
  finished?: boolean;
}): ReactNode {
  if (cases === 0) return <span className="text-muted">No case that you may see</span>;
  if (leaks > 0) return <ToneBadge tone="error">{plural(leaks, "leak")}</ToneBadge>;
  if (!finished) return <ToneBadge tone="neutral">Unfinished</ToneBadge>;
  return (
    <ToneBadge tone={passed === cases ? "success" : "warning"}>{`${passed} of ${cases} pass`}</ToneBadge>
  );
}

const changes: Record<ComparedCase["change"], [Tone, string, LucideIcon?]> = {
  leaks: ["error", "Leaks"],
  broken: ["error", "Breaks"],
  worse: ["warning", "Ranks lower", ArrowDown],
  fixed: ["success", "Now passes"],
  better: ["success", "Ranks higher", ArrowUp],
  same: ["neutral", "Same"],
  added: ["neutral", "New case"],
  removed: ["neutral", "Dropped case"],
};

export function ChangeBadge({ change }: { change: ComparedCase["change"] }): ReactNode {
  const [tone, word, icon] = changes[change];
  return (
    <ToneBadge tone={tone} icon={icon}>
      {word}
    </ToneBadge>
  );
}

/** Its task, which says more than its name. */
export function CaseTitle({ spec }: { spec: CaseSpec }): ReactNode {
  return (
    <>
      {spec.critical && (
        <span className="mr-1.5">
          <Badge tone="info">Critical</Badge>
        </span>
      )}
      {spec.task}
    </>
  );
}

export function rankText(view: Pick<CaseView, "spec" | "retrieval">): string {
  return view.spec.expect.length === 0 ? "–" : String(view.retrieval.rank ?? "Not found");
}
