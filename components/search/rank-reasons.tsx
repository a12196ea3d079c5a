import { ArrowDown, ArrowUp } from "lucide-react";
import type { ReactNode } from "react";
import type { Ranking } from "@/lib/tools/search-docs";
import { Badge } from "../ui/badge";

function Share({ label, value }: { label: string; value: number | null }): ReactNode {
  return (
    <span className="flex items-center gap-1.5">
      {label}
      <span className="h-1.5 w-12 overflow-hidden rounded-full bg-hover">
        <span className="block h-full bg-accent" style={{ width: `${100 * (value ?? 0)}%` }} />
      </span>
      {value?.toFixed(2) ?? "none"}
    </span>
  );
}

export function RankReasons({ ranking, hybrid }: { ranking: Ranking; hybrid: boolean }): ReactNode {
  const { score, keywords, meaning, factors, replaces } = ranking;
  return (
    <div
      role="group"
      aria-label="Why it ranks here"
      className="flex flex-wrap items-center gap-x-4 gap-y-1.5 rounded-b-lg border-t bg-panel px-4 py-2 text-small text-muted tabular-nums"
    >
      <span className="font-semibold text-ink">Score {score.toFixed(2)}</span>
      <Share label="Keywords" value={keywords} />
      {hybrid && <Share label="Meaning" value={meaning} />}
      {factors.map(({ reason, weight }) => (
        <Badge key={reason} tone={weight > 1 ? "success" : "warning"} icon={weight > 1 ? ArrowUp : ArrowDown}>
          <span className="max-w-60 truncate">{reason}</span> ×{weight}
        </Badge>
      ))}
      {replaces && (
        <span className="wrap-anywhere">It takes the place of “{replaces}”, which it supersedes.</span>
      )}
    </div>
  );
}
