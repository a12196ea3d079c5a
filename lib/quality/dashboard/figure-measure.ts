import { unique } from "@/lib/platform/collections";
import { type Comparison, compareMeans, compareRates, fromLogs, type Stratum } from "../statistics/compare";
import { type Estimate, meanOf, medianOf, type Moments, wilson } from "../statistics/intervals";
import { sizeBands } from "../vocabulary";
import type { Measure } from "./measures";
import type { Cell, Step } from "./cells";
import type { Subset } from "./subsets";

const CHANGES_A_POINT = { rate: 100, mean: 20, median: 20 };
const FEWEST_POINTS = 5;

export interface Figure {
  /** How many changes it is taken over, and for a rate how many of them it counts. */
  count: number;
  hits: number | null;
  estimate: Estimate | null;
}

export interface Sides<Value> {
  ai: Value;
  none: Value;
}

export interface MeasureFigures extends Sides<Figure> {
  /** AI-assisted against no mark, size for size: a ratio, or for a mean a difference. Null if too few. */
  adjusted: Comparison | null;
  /** The same with size ignored, to show what the adjustment did. */
  unadjusted: Comparison | null;
  counts: Partial<Record<Subset, Sides<number>>>;
  bands: (Sides<Figure> & { band: number })[];
  trend: (Sides<Figure> & Step)[];
}

export const sumOf = (cells: Cell[], of: (cell: Cell) => number): number =>
  cells.reduce((sum, cell) => sum + of(cell), 0);

function bySide<Value>(cells: Cell[], of: (cells: Cell[]) => Value): Sides<Value> {
  const side = (name: Cell["class"]): Value => of(cells.filter((cell) => cell.class === name));
  return { ai: side("ai"), none: side("none") };
}

function secondsOf(cells: Cell[]): Int32Array {
  const all = new Int32Array(sumOf(cells, ({ mergeSeconds }) => mergeSeconds.length));
  cells.reduce(
    (offset, { mergeSeconds }) => (all.set(mergeSeconds, offset), offset + mergeSeconds.length),
    0,
  );
  return all;
}

const coverageMoments = (cells: Cell[]): Moments => ({
  count: sumOf(cells, (cell) => cell.covered),
  sum: sumOf(cells, (cell) => cell.coverage.sum),
  squares: sumOf(cells, (cell) => cell.coverage.squares),
});

const logMoments = (cells: Cell[]): Moments => ({
  count: sumOf(cells, (cell) => cell.mergeSeconds.length),
  sum: sumOf(cells, (cell) => cell.mergeLogs.sum),
  squares: sumOf(cells, (cell) => cell.mergeLogs.squares),
});

function rateOf({ over, hits }: Measure, cells: Cell[]): { hits: number; count: number } {
  return { hits: sumOf(cells, (cell) => (hits ? cell[hits] : 0)), count: sumOf(cells, (cell) => cell[over]) };
}

function figureOf(measure: Measure, cells: Cell[]): Figure {
  const { hits, count } = rateOf(measure, cells);
  if (measure.kind === "rate") return { count, hits, estimate: wilson(hits, count) };
  return {
    count,
    hits: null,
    estimate: measure.kind === "mean" ? meanOf(coverageMoments(cells)) : medianOf(secondsOf(cells)),
  };
}

function compare(measure: Measure, groups: Cell[][]): Comparison | null {
  const strata = <Figures>(of: (cells: Cell[]) => Figures): Stratum<Figures>[] =>
    groups.map((cells) => bySide(cells, of)).map(({ ai, none }) => [ai, none]);
  if (measure.kind === "rate") return compareRates(strata((cells) => rateOf(measure, cells)));
  if (measure.kind === "mean") return compareMeans(strata(coverageMoments));
  const logs = compareMeans(strata(logMoments));
  return logs && fromLogs(logs);
}

/**
 * The steps of a trend, joined until each has about enough changes to show more than noise. They are joined
 * backwards from the last that has any, so that the point which gets the most attention is a whole one.
 */
export function trendOf(
  cells: Cell[],
  steps: Step[],
  countOf: (cell: Cell) => number,
  kind: Measure["kind"],
): { step: Step; within: Cell[] }[] {
  const filled = cells.filter((cell) => countOf(cell) > 0).map(({ step }) => step);
  const [first, last] = [Math.min(steps.length - 1, ...filled), Math.max(0, ...filled)];
  const span = Math.max(1, last - first + 1);
  const wanted = Math.ceil((CHANGES_A_POINT[kind] * span) / Math.max(1, sumOf(cells, countOf)));
  const length = Math.max(1, Math.min(wanted, Math.floor(span / FEWEST_POINTS)));
  const pointOf = (step: number): number => Math.ceil((step - last) / length);
  return unique(steps.map((_, index) => pointOf(index))).map((point) => {
    const joined = steps.filter((_, index) => pointOf(index) === point);
    const step = { from: joined[0]?.from ?? "", to: joined.at(-1)?.to ?? "" };
    return { step, within: cells.filter((cell) => pointOf(cell.step) === point) };
  });
}

export function figureMeasure(measure: Measure, cells: Cell[], steps: Step[]): MeasureFigures {
  const figures = (some: Cell[]): Sides<Figure> => bySide(some, (side) => figureOf(measure, side));
  const banded = sizeBands.map((_, band) => cells.filter((cell) => cell.band === band));
  const counted = [...measure.leftOut, ...measure.beside];
  return {
    ...figures(cells),
    adjusted: compare(measure, banded),
    unadjusted: compare(measure, [cells]),
    counts: Object.fromEntries(
      counted.map((subset) => [subset, bySide(cells, (side) => sumOf(side, (cell) => cell[subset]))]),
    ),
    bands: banded
      .map((some, band) => ({ band, ...figures(some) }))
      .filter(({ ai, none }) => ai.count + none.count > 0),
    trend: trendOf(cells, steps, (cell) => (cell.class === "ai" ? cell[measure.over] : 0), measure.kind).map(
      ({ step, within }) => ({ ...step, ...figures(within) }),
    ),
  };
}
