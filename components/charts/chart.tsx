"use client";

import clsx from "clsx";
import type { ReactNode } from "react";
import { Bar, Line, YAxis } from "recharts";
import { formatNumber } from "../ui/format";
import { axis, AXIS_WIDTH, type ChartPoint, loneDot, Plot } from "./chart-parts";
import { seriesColours } from "./series-colours";

const compact = new Intl.NumberFormat("en", { notation: "compact" });

interface ChartProps {
  label: string;
  series: string[];
  points: ChartPoint[];
  /** For series whose meaning has a colour of its own. */
  colours?: (string | undefined)[];
  /** For values that do not add up. */
  lines?: boolean;
  low?: boolean;
  /** The values run from 0 to 1. */
  shares?: boolean;
  /** Shown under it. */
  children?: ReactNode;
}

/** Stacked bars or lines over time. It only draws; the figures come prepared. */
export function Chart({
  label,
  series,
  points,
  lines,
  low,
  shares,
  children,
  ...given
}: ChartProps): ReactNode {
  const colours = seriesColours.map((colour, index) => given.colours?.[index] ?? colour);

  return (
    <figure aria-label={label} className={clsx("card", low ? "px-4 pt-3" : "p-4")}>
      <figcaption className={clsx("flex flex-wrap items-center gap-x-4 gap-y-1", low ? "mb-1" : "mb-4")}>
        <span className="mr-auto font-semibold tabular-nums">{label}</span>
        {series.map((name, index) => (
          <span key={name} className="flex items-center gap-1.5 text-small text-muted">
            <span className="size-2.5 rounded-xs" style={{ background: colours[index] }} />
            {name}
          </span>
        ))}
      </figcaption>
      <Plot
        label={label}
        points={points}
        height={low ? 116 : 240}
        describe={shares ? (value) => value.toFixed(2) : formatNumber}
      >
        <YAxis
          width={AXIS_WIDTH}
          allowDecimals={false}
          tickCount={low ? 3 : 5}
          niceTicks="snap125"
          tickFormatter={(value: number) => compact.format(value)}
          {...(shares && { domain: [0, 1], ticks: [0, 0.25, 0.5, 0.75, 1], tickFormatter: String })}
          {...axis}
        />
        {series.map((name, index) => {
          const shared = { name, dataKey: `values[${index}]`, isAnimationActive: false };
          return lines ? (
            <Line
              key={name}
              {...shared}
              stroke={colours[index]}
              strokeWidth={2.5}
              dot={loneDot(points, index, colours[index])}
            />
          ) : (
            <Bar key={name} {...shared} stackId="all" fill={colours[index]} maxBarSize={40} />
          );
        })}
      </Plot>
      {children}
    </figure>
  );
}
