// Prepares what the Usage page draws.
import { can, type Principal } from "@/lib/access/principal";
import type { Span } from "@/lib/audit/derived/cells";
import { meters } from "@/lib/audit/event-vocabulary";
import type { Query } from "@/lib/console/search-params";
import { trailPath } from "@/lib/platform/links";
import { localDay } from "@/lib/platform/time-zones";
import { dimensionOf } from "@/lib/usage/groupings";
import type { Measured, UsageRequest, UsageSummary } from "@/lib/usage/summarize-usage";
import { surfaceLabels } from "../audit/event-labels";
import type { ChartPoint } from "../charts/chart-parts";
import { labelSpans } from "../charts/span-labels";
import { formatNumber } from "../ui/format";

export const metrics = {
  calls: { label: "Calls", filter: {} },
  tokens: { label: "Tokens served", filter: { outcome: "allowed" } },
  errors: { label: "Errors", filter: { refusal: "error" } },
  denials: { label: "Denials", filter: { refusal: "denial" } },
  limit_hits: { label: "Limit hits", filter: { refusal: "limit" } },
  latency: { label: "Latency, p95", filter: { outcome: "allowed" } },
};
export type Metric = keyof typeof metrics;

export interface UsageView {
  viewer: Principal;
  request: UsageRequest;
  usage: UsageSummary;
  metric: Metric;
  query: Query;
}

export const valueOf = (measured: Measured, metric: Metric): number | null =>
  metric === "latency" ? measured.latency.p95 : measured[metric];

export function formatLatency(milliseconds: number | null): string {
  return milliseconds === null ? "–" : `${formatNumber(milliseconds)} ms`;
}

/** "+12%". Null where there is nothing to compare. */
export function changeFrom(before: number | null, now: number | null): string | null {
  if (!before || now === null) return null;
  const percent = Math.round((100 * (now - before)) / before);
  return `${percent < 0 ? "−" : "+"}${formatNumber(Math.abs(percent))}%`;
}

/** The events behind a figure, for a viewer who may open them. */
export function eventsHref({ viewer, request, metric }: UsageView, { from, to }: Span): string | undefined {
  const { by, only, meter } = request;
  if (!can(viewer, only !== undefined && by === "source" ? "audit:inspect" : "audit:read")) return undefined;
  const span = { from: from.toISOString(), to: to.toISOString() };
  return trailPath(viewer.workspace.slug, {
    kind: "tool",
    ...span,
    meter,
    [dimensionOf[by]]: only,
    ...metrics[metric].filter,
  });
}

/** For everyone else, a bar opens its own days. */
function zoomHref({ usage, query }: UsageView, { to }: Span): string | undefined {
  if (usage.step === "hour") return undefined;
  return query.with({
    days: usage.step === "day" ? 1 : 7,
    until: localDay(new Date(to.getTime() - 1), usage.time_zone),
  });
}

export function chartOf(view: UsageView): {
  label: string;
  series: string[];
  points: ChartPoint[];
  lines: boolean;
} {
  const { usage, metric, request } = view;
  const shown = meters.filter((meter) => (request.meter ?? meter) === meter);
  const labels = labelSpans(usage.bars, usage.time_zone);
  const per = usage.step === "hour" ? "an hour" : `a ${usage.step}`;
  return {
    label: metric === "latency" ? "Milliseconds to answer" : `${metrics[metric].label} ${per}`,
    lines: metric === "latency",
    series:
      metric === "latency" ? ["p50", "p95", "p99"] : shown.map((meter) => surfaceLabels[meter] ?? meter),
    points: usage.bars.map((bar, index) => ({
      label: "",
      ...labels[index],
      values:
        metric === "latency" ? Object.values(bar.latency) : shown.map((meter) => bar.meters[meter][metric]),
      href: eventsHref(view, bar) ?? zoomHref(view, bar),
    })),
  };
}
