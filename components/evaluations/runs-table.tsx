import type { ReactNode } from "react";
import { formatMeasure, measures } from "@/lib/evals/describe-case";
import type { RunSummary } from "@/lib/evals/runs/view-runs";
import { evaluationsPath } from "@/lib/platform/links";
import { type Column, DataTable } from "../ui/data-table";
import { Time } from "../ui/time";
import { RunBadge } from "./verdicts";

export function describeSubject({ kind, model, prompt, saved }: RunSummary): string {
  return `${kind === "answers" ? `Answers of ${model}, prompt ${prompt}` : "Retrieval"}${saved ? "" : " (ad hoc)"}`;
}

export function RunsTable({
  workspace,
  runs,
  withSuite,
}: {
  workspace: string;
  runs: RunSummary[];
  withSuite?: boolean;
}): ReactNode {
  return (
    <DataTable
      label="Runs"
      rows={runs}
      rowKey={({ id }) => id}
      href={({ id }) => evaluationsPath(workspace, `/runs/${id}`)}
      columns={[
        {
          label: "Run",
          grow: true,
          cell: (run) => `${withSuite ? `${run.suite}: ` : ""}${describeSubject(run)}`,
        },
        { label: "Result", cell: (run) => <RunBadge {...run} /> },
        ...(["recall", "mrr", "ndcg"] as const).map((name): Column<RunSummary> => ({
          label: measures[name],
          numeric: true,
          from: "md",
          cell: ({ figures }) => formatMeasure(figures[name]),
        })),
        { label: "By", from: "lg", cell: ({ started_by }) => started_by },
        { label: "When", from: "sm", cell: ({ started_at }) => <Time value={started_at} /> },
      ]}
      empty={<p className="text-muted">None yet.</p>}
    />
  );
}
