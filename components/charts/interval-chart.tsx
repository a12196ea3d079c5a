"use client";

import type { ReactNode } from "react";
import { Area, Line, ReferenceLine, YAxis } from "recharts";
import { formats } from "@/lib/quality/dashboard/format";
import { axis, AXIS_WIDTH, type ChartPoint, loneDot, Plot } from "./chart-parts";
import { seriesColours } from "./series-colours";

export interface IntervalPoint extends ChartPoint {
  ranges: ([low: number, high: number] | null)[];
  /** For each series, its value in words. */
  notes: string[];
}

interface IntervalChartProps {
  label: string;
  series: string[];
  points: IntervalPoint[];
  kind: keyof typeof formats;
  /** They also bound the axis, and an interval that reaches further is cut off. */
  ticks: number[];
}

/** Lines over time, each in the band of its interval. */
export function IntervalChart({ label, series, points, kind, ticks }: IntervalChartProps): ReactNode {
  const describe = (_value: number, name: string, point: ChartPoint): string =>
    (point as IntervalPoint).notes[series.indexOf(name)] ?? "";
  return (
    <Plot label={label} points={points} height={150} describe={describe}>
      <YAxis
        width={AXIS_WIDTH}
        ticks={ticks}
        interval={0}
        domain={[ticks[0] ?? 0, ticks.at(-1) ?? 1]}
        allowDataOverflow
        tickFormatter={(value: number) => formats[kind](value).replace(" ", "\u00a0")}
        {...axis}
      />
      {kind === "mean" && <ReferenceLine y={0} stroke="var(--border)" />}
      {series.map((name, index) => (
        <Area
          key={name}
          dataKey={`ranges[${index}]`}
          fill={seriesColours[index]}
          fillOpacity={0.13}
          stroke="none"
          activeDot={false}
          tooltipType="none"
          isAnimationActive={false}
        />
      ))}
      {series.map((name, index) => (
        <Line
          key={name}
          name={name}
          dataKey={`values[${index}]`}
          stroke={seriesColours[index]}
          strokeWidth={2.5}
          dot={loneDot(points, index, seriesColours[index])}
          isAnimationActive={false}
        />
      ))}
    </Plot>
  );
}
