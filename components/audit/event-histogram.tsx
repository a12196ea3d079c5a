import type { ReactNode } from "react";
import { SAMPLE_SIZE } from "@/lib/audit/summary/from-events";
import type { EventSummary } from "@/lib/audit/summary/summarize-events";
import type { Query } from "@/lib/console/search-params";
import { plural } from "@/lib/platform/text";
import { Chart } from "../charts/chart";
import { labelSpans } from "../charts/span-labels";

export function EventHistogram({
  summary: { total, exact, histogram },
  query,
  timeZone,
}: {
  summary: EventSummary;
  query: Query;
  timeZone: string;
}): ReactNode {
  if (total === 0) return null;
  // The last quarter of an hour is not over, and what has not happened yet is no zero.
  const bars = histogram.filter(({ from, allowed, other }) => from <= new Date() || allowed + other > 0);
  const labels = labelSpans(bars, timeZone);
  const attempts = histogram.reduce((sum, bar) => sum + bar.attempts, 0);
  const floods = attempts > total ? `, standing for ${plural(attempts, "attempt")}` : "";
  return (
    <Chart
      low
      label={
        exact.total
          ? plural(total, "event") + floods
          : `The newest ${plural(SAMPLE_SIZE, "event")}; more match`
      }
      series={["Allowed", "Not allowed"]}
      colours={[undefined, "var(--error-fill)"]}
      points={bars.map(({ from, to, allowed, other }, index) => ({
        label: "",
        ...labels[index],
        values: [allowed, other],
        href: query.with({
          from: from.toISOString(),
          to: to.toISOString(),
          period: null,
          before: null,
          live: null,
        }),
      }))}
    />
  );
}
