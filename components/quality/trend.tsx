import type { ReactNode } from "react";
import type { Measure } from "@/lib/quality/dashboard/measures";
import { IntervalChart, type IntervalPoint } from "../charts/interval-chart";
import { ticksOf } from "./trend-points";

interface TrendProps {
  label: string;
  series: string[];
  kind: Measure["kind"];
  points: IntervalPoint[];
}

export function Trend({ label, series, kind, points }: TrendProps): ReactNode {
  if (points.every(({ values }) => values.every((value) => value === null)))
    return (
      <p className="grid h-[150px] place-items-center rounded-md bg-panel px-4 text-center text-small text-muted">
        No step of the period has enough changes to draw a trend.
      </p>
    );
  return (
    <IntervalChart label={`${label} over time`} {...{ series, kind, points }} ticks={ticksOf(kind, points)} />
  );
}
