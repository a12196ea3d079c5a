import type { ReactNode } from "react";
import { measures } from "@/lib/evals/describe-case";
import type { RunSummary } from "@/lib/evals/runs/view-runs";
import { evaluationsPath } from "@/lib/platform/links";
import { Chart } from "../charts/chart";

const shown = ["ndcg", "recall", "mrr"] as const;

/** `runs` come newest first. */
export function SuiteTrend({
  workspace,
  runs,
  timeZone,
}: {
  workspace: string;
  runs: RunSummary[];
  timeZone: string;
}): ReactNode {
  const moment = new Intl.DateTimeFormat("en", {
    month: "short",
    day: "numeric",
    hour: "2-digit",
    minute: "2-digit",
    hourCycle: "h23",
    timeZone,
  });
  const points = runs.toReversed().map(({ id, started_at, figures }) => ({
    label: moment.format(started_at),
    values: [
      figures.cases > 0 ? figures.passed / figures.cases : null,
      ...shown.map((name) => figures[name]),
    ],
    href: evaluationsPath(workspace, `/runs/${id}`),
  }));
  return (
    <Chart
      label="Retrieval, run by run"
      series={["Cases that pass", ...shown.map((name) => measures[name])]}
      points={points}
      lines
      shares
    />
  );
}
