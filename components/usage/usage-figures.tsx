import clsx from "clsx";
import Link from "next/link";
import type { ReactNode } from "react";
import { formatNumber } from "../ui/format";
import { changeFrom, formatLatency, type Metric, metrics, type UsageView, valueOf } from "./usage-view";

const compact = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 });

function format(metric: Metric, value: number | null): string {
  if (metric === "latency" || value === null) return formatLatency(value);
  return value < 1e7 ? formatNumber(value) : compact.format(value);
}

/** Each figure chooses what the chart shows. */
export function UsageFigures({ usage, metric: chosen, query }: UsageView): ReactNode {
  return (
    <nav aria-label="Figures" className="grid grid-cols-2 gap-3 sm:grid-cols-3 xl:grid-cols-6">
      {(Object.keys(metrics) as Metric[]).map((metric) => {
        const [now, before] = [valueOf(usage.total, metric), valueOf(usage.previous, metric)];
        const change = changeFrom(before, now);
        return (
          <Link
            key={metric}
            href={query.with({ metric })}
            scroll={false}
            prefetch={false}
            aria-current={metric === chosen}
            className={clsx(
              "card flex flex-col px-4 py-3 tabular-nums hover:bg-hover/60",
              metric === chosen && "border-accent ring-1 ring-accent",
            )}
          >
            <span className="text-small text-muted">{metrics[metric].label}</span>
            <span className="text-figure font-semibold" title={now === null ? undefined : formatNumber(now)}>
              {format(metric, now)}
            </span>
            <span className="text-small text-muted">
              {change
                ? `${change} from ${format(metric, before)}`
                : before
                  ? `${format(metric, before)} before`
                  : "None before"}
            </span>
          </Link>
        );
      })}
    </nav>
  );
}
