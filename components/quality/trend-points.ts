import { plural } from "@/lib/platform/text";
import type { Figure } from "@/lib/quality/dashboard/figure-measure";
import { formatInterval, formats } from "@/lib/quality/dashboard/format";
import type { Measure } from "@/lib/quality/dashboard/measures";
import type { Step } from "@/lib/quality/dashboard/cells";
import type { IntervalPoint } from "../charts/interval-chart";
import { formatDay, formatNumber } from "../ui/format";

type Kind = Measure["kind"];

/** Fewer changes than this make a spike out of a single one, so the line has a gap there. */
export const FEWEST_DRAWN = 10;

const [MINUTE, HOUR, DAY] = [60, 3600, 86_400];
const durations = [MINUTE, 5 * MINUTE, 15 * MINUTE, HOUR, 2 * HOUR, 3 * HOUR, 6 * HOUR, 12 * HOUR, DAY * 2];

export function describeStep({ from, to }: Step): string {
  return from === to
    ? formatDay(from)
    : `${formatDay(from, from.slice(0, 4) !== to.slice(0, 4))} – ${formatDay(to)}`;
}

export function describeCount({ hits, count }: Figure): string {
  return hits === null ? plural(count, "change") : `${formatNumber(hits)} of ${formatNumber(count)}`;
}

export function describeFigure(kind: Kind, figure: Figure): string {
  const { estimate } = figure;
  if (!estimate) return "–";
  return `${formats[kind](estimate.value)} (${formatInterval(estimate, formats[kind])}),\n${describeCount(figure)}`;
}

export function trendPoints<Point extends Step>(
  kind: Kind,
  trend: Point[],
  figuresOf: (point: Point) => Figure[],
  hrefOf: (step: Step) => string,
): IntervalPoint[] {
  const spansYears = Date.parse(trend.at(-1)?.to ?? "") - Date.parse(trend[0]?.from ?? "") > 366 * DAY * 1000;
  const hasChanges = (point: Point): boolean => figuresOf(point).some(({ count }) => count > 0);
  return trend.slice(trend.findIndex(hasChanges), trend.findLastIndex(hasChanges) + 1).map((point) => {
    const figures = figuresOf(point);
    const drawn = figures.map(({ count, estimate }) => (count >= FEWEST_DRAWN ? estimate : null));
    return {
      label: spansYears ? formatDay(point.from).replace(/ \d+,/, "") : formatDay(point.from, false),
      title: describeStep(point),
      href: hrefOf({ from: point.from, to: point.to }),
      values: drawn.map((estimate) => estimate?.value ?? null),
      ranges: drawn.map((each) =>
        each && each.low !== null && each.high !== null ? [each.low, each.high] : null,
      ),
      notes: figures.map((figure) => describeFigure(kind, figure)),
    };
  });
}

function roundStep(least: number): number {
  const magnitude = 10 ** Math.floor(Math.log10(least));
  return magnitude * ([1, 2, 5].find((each) => each * magnitude >= least) ?? 10);
}

/** Round values that hold every point and most of the intervals. One wide interval must not flatten the lines. */
export function ticksOf(kind: Kind, points: IntervalPoint[]): number[] {
  const values = points.flatMap((point) => point.values.filter((value) => value !== null));
  const typical = (side: 0 | 1): number => {
    const bounds = points.flatMap(({ ranges }) => ranges.flatMap((range) => range?.[side] ?? []));
    return bounds.sort((a, b) => (side ? a - b : b - a))[Math.floor(bounds.length * 0.85)] ?? 0;
  };
  const [least, most] = [Math.min(0, typical(0), ...values), Math.max(0, typical(1), ...values)];
  const wanted = Math.max((most - least) / 4, kind === "median" ? MINUTE : 0.01);
  const days = (): number => DAY * roundStep(wanted / DAY);
  const fitting =
    kind === "median" ? (durations.find((each) => each >= wanted) ?? days()) : roundStep(wanted);
  const step = kind === "rate" ? Math.min(fitting, 0.25) : fitting;
  const [first, last] = [Math.floor(least / step), Math.max(1, Math.ceil(most / step - 1e-9))];
  return Array.from({ length: last - first + 1 }, (_, index) =>
    Number(((first + index) * step).toPrecision(6)),
  );
}
