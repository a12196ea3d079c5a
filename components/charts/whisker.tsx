import type { ReactNode } from "react";
import type { Estimate } from "@/lib/quality/statistics/intervals";

export type Extent = [least: number, most: number];

/** From zero, or the lowest bound below it, to the highest bound. */
export function extentOf(estimates: (Estimate | null)[]): Extent {
  const values = estimates.flatMap((each) => (each ? [each.low ?? each.value, each.high ?? each.value] : []));
  return [Math.min(0, ...values), Math.max(Number.EPSILON, ...values)];
}

/** A value as a dot on the bar of its interval. The figures stand beside it in words. */
export function Whisker({
  estimate,
  extent: [least, most],
  colour,
}: {
  estimate: Estimate | null;
  extent: Extent;
  colour?: string;
}): ReactNode {
  const place = (value: number): number => (100 * (value - least)) / (most - least);
  const [low, high] = [estimate?.low, estimate?.high].map((bound) => place(bound ?? estimate?.value ?? 0));
  return (
    <div aria-hidden className="relative mx-1 h-2.5 min-w-12">
      <span className="absolute inset-x-0 top-1/2 h-px bg-line" />
      <span className="absolute h-full w-px bg-border" style={{ left: `${place(0)}%` }} />
      {estimate && (
        <>
          <span
            className="absolute inset-y-0.5 rounded-full opacity-35"
            style={{ left: `${low}%`, right: `${100 - (high ?? 0)}%`, background: colour }}
          />
          <span
            className="absolute size-2.5 -translate-x-1/2 rounded-full"
            style={{ left: `${place(estimate.value)}%`, background: colour }}
          />
        </>
      )}
    </div>
  );
}
