"use client";

import clsx from "clsx";
import { useRouter } from "next/navigation";
import type { MouseEvent, ReactNode } from "react";
import { CartesianGrid, ComposedChart, ResponsiveContainer, Tooltip, XAxis } from "recharts";

export const axis = { axisLine: false, tickLine: false, tick: { fontSize: 12, fill: "var(--muted)" } };
export const AXIS_WIDTH = 44;
const margin = { top: 8, right: 4, bottom: 0, left: 0 };

export interface ChartPoint {
  label: string;
  /** In the tooltip, where there is room for more. */
  title?: string;
  /** A value for each series, in their order. Null is a gap, not a zero. */
  values: (number | null)[];
  href?: string;
}

/** A line needs two points, so one between gaps gets a dot. */
export function loneDot(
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

interface PlotProps {
  label: string;
  points: ChartPoint[];
  height: number;
  /** A series' line in the tooltip. */
  describe(value: number, name: string, point: ChartPoint): string;
  /** The series and their axis. */
  children: ReactNode;
}

/** The grid, the time axis and the tooltip. A click opens the point's link. */
export function Plot({ label, points, height, describe, children }: PlotProps): ReactNode {
  const router = useRouter();

  /** By position, so that a tap works without a hover before it, and a bar of height zero can be hit. */
  function open({ currentTarget, clientX }: MouseEvent<HTMLElement>): void {
    const { left, width } = currentTarget.getBoundingClientRect();
    const share = (clientX - left - AXIS_WIDTH) / (width - AXIS_WIDTH - margin.right);
    const href = points[Math.floor(share * points.length)]?.href;
    if (href) router.push(href);
  }

  return (
    <div data-plot onClick={open} className={clsx(points[0]?.href && "**:cursor-pointer!")}>
      <ResponsiveContainer height={height}>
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
          <Tooltip
            isAnimationActive={false}
            cursor={{ stroke: "var(--border)" }}
            formatter={(value, name, { payload }) =>
              describe(Number(value), String(name), payload as ChartPoint)
            }
            labelFormatter={(index) => points[Number(index)]?.title ?? points[Number(index)]?.label}
            contentStyle={{
              background: "var(--raised)",
              border: "1px solid var(--border)",
              borderRadius: 6,
              fontSize: 12,
            }}
            itemStyle={{ color: "var(--text)", padding: 0 }}
          />
          {children}
        </ComposedChart>
      </ResponsiveContainer>
    </div>
  );
}
