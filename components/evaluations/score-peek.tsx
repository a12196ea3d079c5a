import Link from "next/link";
import type { ReactNode } from "react";
import { type Deduction, flaws, type SourceScore } from "@/lib/evals/source-scores";
import { documentPath, sourcePath } from "@/lib/platform/links";
import { plural } from "@/lib/platform/text";
import { LATEST } from "@/lib/sources/versions";
import { Badge, toneIcons } from "../ui/badge";
import { Callout } from "../ui/callout";
import { Peek } from "../ui/dialog";

export function ScoreBadge({ score }: { score: number }): ReactNode {
  const tone = score >= 90 ? "success" : score >= 70 ? "warning" : "error";
  return (
    <Badge tone={tone} icon={toneIcons[tone]}>
      {score}
    </Badge>
  );
}

function DeductionCard({
  workspace,
  source,
  deduction,
}: {
  workspace: string;
  source: string;
  deduction: Deduction;
}): ReactNode {
  const { flaw, points, count, documents } = deduction;
  const { title, advice } = flaws[flaw];
  return (
    <section aria-label={title} className="card">
      <div className="px-3 py-2">
        <h3 className="flex justify-between gap-2 font-semibold tabular-nums">
          {title} <span>−{points}</span>
        </h3>
        <p className="text-small text-muted">
          {flaw !== "no_owner" && `${plural(count, flaw === "skipped_files" ? "file" : "document")}. `}
          {advice}{" "}
          {flaw === "skipped_files" && (
            <Link className="link" href={sourcePath(workspace, source, "/syncs")}>
              See why
            </Link>
          )}
        </p>
      </div>
      {documents.length > 0 && (
        <ul className="flex flex-col gap-1 border-t px-3 py-2 wrap-anywhere">
          {documents.map(({ version, path }) => (
            <li key={`${version} ${path}`}>
              <Link className="link" prefetch={false} href={documentPath(workspace, source, version, path)}>
                {path}
              </Link>{" "}
              {version !== LATEST && <span className="text-small text-muted">{version}</span>}
            </li>
          ))}
          {count > documents.length && (
            <li className="text-small text-muted">and {count - documents.length} more</li>
          )}
        </ul>
      )}
    </section>
  );
}

export function ScorePeek({
  workspace,
  score,
  closeHref,
}: {
  workspace: string;
  score: SourceScore;
  closeHref: string;
}): ReactNode {
  const { source, deductions } = score;
  return (
    <Peek
      title={`${source} scores ${score.score}`}
      description="A flaw costs more the more documents have it."
      closeHref={closeHref}
    >
      {deductions.length === 0 && <Callout tone="success">Nothing lowers it.</Callout>}
      {deductions.map((deduction) => (
        <DeductionCard key={deduction.flaw} {...{ workspace, source, deduction }} />
      ))}
      <Link className="link w-fit" href={sourcePath(workspace, source)}>
        Open the source
      </Link>
    </Peek>
  );
}
