import type { ReactNode } from "react";
import { measureNames, measures } from "@/lib/evals/describe-case";
import type { RunSummary } from "@/lib/evals/runs/view-runs";
import { evaluationsPath } from "@/lib/platform/links";
import { Chart } from "../charts/chart";
import { Filters } from "../ui/filters";

interface SuiteTrendProps {
  workspace: string;
  /** Newest first. */
  runs: RunSummary[];
  measure: keyof typeof measures;
  timeZone: string;
}

/** One measure at a time, since they often lie on top of each other. */
export function SuiteTrend({ workspace, runs, measure, timeZone }: SuiteTrendProps): ReactNode {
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
    values: [figures.cases > 0 ? figures.passed / figures.cases : null, figures[measure]],
    href: evaluationsPath(workspace, `/runs/${id}`),
  }));
  const options = measureNames.flatMap((value) =>
    value === "ndcg" ? [] : { value, label: measures[value] },
  );
  return (
    <div className="mb-4 flex flex-col gap-3">
      <Filters selects={[{ name: "measure", label: "Measure", unset: measures.ndcg, options }]} />
      <Chart
        label="Retrieval, run by run"
        series={["Cases that pass", measures[measure]]}
        points={points}
        lines
        shares
      />
    </div>
  );
}
