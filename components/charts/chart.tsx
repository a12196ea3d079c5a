"use client";

import clsx from "clsx";
import { useRouter } from "next/navigation";
import type { MouseEvent, ReactNode } from "react";
import {
  Bar,
  CartesianGrid,
  ComposedChart,
  Line,
  ResponsiveContainer,
  Tooltip,
  XAxis,
  YAxis,
} from "recharts";
import { formatNumber } from "../ui/format";

const seriesColours = ["var(--series-first)", "hsl(188 94% 43%)", "hsl(240 4% 46%)", "hsl(271 91% 65%)"];
const axis = { axisLine: false, tickLine: false, tick: { fontSize: 12, fill: "var(--muted)" } };
const compact = new Intl.NumberFormat("en", { notation: "compact" });
const margin = { top: 8, right: 4, bottom: 0, left: 0 };
const AXIS_WIDTH = 44;

export interface ChartPoint {
  label: string;
  /** In the tooltip, where there is room for more. */
  title?: string;
  /** A value for each series, in their order. Null is a gap, not a zero. */
  values: (number | null)[];
  href?: string;
}

interface ChartProps {
  label: string;
  series: string[];
  points: ChartPoint[];
  /** For series whose meaning has a colour of its own. */
  colours?: (string | undefined)[];
  /** For values that do not add up. */
  lines?: boolean;
  low?: boolean;
  /** Shown under it. */
  children?: ReactNode;
}

/** A line needs two points, so one between gaps gets a dot. */
function loneDot(
  points: ChartPoint[],
  series: number,
  fill?: string,
): (dot: { cx?: number; cy?: number; index: number }) => ReactNode {
  const has = (index: number): boolean => (points[index]?.values[series] ?? null) !== null;
  return ({ cx, cy, index }) =>
    has(index) && !has(index - 1) && !has(index + 1) ? (
      <circle key={index} cx={cx} cy={cy} r={3} fill={fill} />
    ) : null;
}

/** The one chart: stacked bars or lines over time. It only draws; the figures come prepared. */
export function Chart({ label, series, points, lines, low, children, ...given }: ChartProps): ReactNode {
  const router = useRouter();
  const colours = seriesColours.map((colour, index) => given.colours?.[index] ?? colour);

  /** By position, so that a tap works without a hover before it, and a bar of height zero can be hit. */
  function open({ currentTarget, clientX }: MouseEvent<HTMLElement>): void {
    const { left, width } = currentTarget.getBoundingClientRect();
    const share = (clientX - left - AXIS_WIDTH) / (width - AXIS_WIDTH - margin.right);
    const href = points[Math.floor(share * points.length)]?.href;
    if (href) router.push(href);
  }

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
      <div data-plot onClick={open} className={clsx(points[0]?.href && "**:cursor-pointer!")}>
        <ResponsiveContainer height={low ? 116 : 240}>
          <ComposedChart data={points} title={label} margin={margin}>
            <CartesianGrid vertical={false} stroke="var(--line)" />
            <XAxis
              dataKey={(point: ChartPoint) => points.indexOf(point)}
              type="category"
              scale="band"
              tickFormatter={(index: number) => points[index]?.label ?? ""}
              minTickGap={28}
              interval="equidistantPreserveEnd"
              {...axis}
            />
            <YAxis
              width={AXIS_WIDTH}
              allowDecimals={false}
              tickCount={low ? 3 : 5}
              niceTicks="snap125"
              tickFormatter={(value: number) => compact.format(value)}
              {...axis}
            />
            <Tooltip
              isAnimationActive={false}
              cursor={{ stroke: "var(--border)" }}
              formatter={(value) => formatNumber(Number(value))}
              labelFormatter={(index) => points[Number(index)]?.title ?? points[Number(index)]?.label}
              contentStyle={{
                background: "var(--raised)",
                border: "1px solid var(--border)",
                borderRadius: 6,
                fontSize: 12,
              }}
              itemStyle={{ color: "var(--text)", padding: 0 }}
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
          </ComposedChart>
        </ResponsiveContainer>
      </div>
      {children}
    </figure>
  );
}
