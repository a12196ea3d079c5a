import { Library } from "lucide-react";
import type { ReactNode } from "react";
import { EvaluationsFrame } from "@/components/evaluations/evaluations-frame";
import { ScoreBadge, ScorePeek } from "@/components/evaluations/score-peek";
import { EmbeddingStatus } from "@/components/search/embedding-status";
import { DataTable } from "@/components/ui/data-table";
import { Facts } from "@/components/ui/facts";
import { formatNumber } from "@/components/ui/format";
import { EmptyState, Section } from "@/components/ui/page";
import { type PageProps, readQuery } from "@/lib/console/search-params";
import { requireCaller } from "@/lib/console/session";
import { flaws, scoreSources } from "@/lib/evals/source-scores";
import { plural } from "@/lib/platform/text";
import { embeddingProgress } from "@/lib/search/vectors/progress";

export default async function SourceScoresPage({ params, searchParams }: PageProps): Promise<ReactNode> {
  const { principal } = await requireCaller(params, "eval:read");
  const workspace = principal.workspace.slug;
  const [scores, progress, query] = await Promise.all([
    scoreSources(principal),
    embeddingProgress(principal),
    readQuery(searchParams),
  ]);
  const open = scores.find(({ source }) => source === query.get("source"));
  return (
    <EvaluationsFrame workspace={workspace} tab="Sources and index">
      <Section title="Index">
        <Facts
          layout="strip"
          items={{
            Search: progress?.serving ? "Keywords and meaning" : "Keywords alone",
            "Embedding model": progress?.model ?? "Turned off",
            Embedded: progress && plural(progress.done, "passage"),
            "Kept in by their labels": progress?.keptIn ? plural(progress.keptIn, "passage") : null,
          }}
        />
        <EmbeddingStatus progress={progress} live />
      </Section>
      <Section
        title="Quality scores"
        description="Out of 100, over the documents that you may read. Worst first."
      >
        <DataTable
          label="Quality scores"
          rows={scores}
          rowKey={({ source }) => source}
          href={({ source }) => query.with({ source })}
          selected={open?.source}
          columns={[
            { label: "Source", cell: ({ source }) => <span className="font-semibold">{source}</span> },
            { label: "Score", cell: ({ score }) => <ScoreBadge score={score} /> },
            {
              label: "Lowered by",
              grow: true,
              from: "sm",
              cell: ({ deductions }) =>
                deductions.map(({ flaw, points }) => `${flaws[flaw].title} −${points}`).join(" · ") || (
                  <span className="text-muted">Nothing</span>
                ),
            },
            { label: "Owner", from: "md", cell: ({ owner }) => owner },
            {
              label: "Documents",
              from: "md",
              numeric: true,
              cell: ({ documents }) => formatNumber(documents),
            },
          ]}
          empty={
            <EmptyState icon={Library} title="Nothing to score yet">
              Each published source that you may read gets a score here.
            </EmptyState>
          }
        />
      </Section>
      {open && <ScorePeek workspace={workspace} score={open} closeHref={query.with({ source: null })} />}
    </EvaluationsFrame>
  );
}
