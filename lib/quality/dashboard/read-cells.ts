import { db } from "@/lib/platform/db";
import { cutIntoBars, DAY_MS, localDay } from "@/lib/platform/time-zones";
import type { ChangeClass } from "../vocabulary";
import { countsOf, coverageDeltaOf, ofTool, type Scope, verdictsOf } from "./scope";
import { type Subset, subsetNames } from "./subsets";

const MAX_STEPS = 31;
const stepsInDays = [1, 7, 14, 28, 91, 182, 364, 3640];

export interface Step {
  from: string;
  to: string;
}

/** The changes of one class and size band in one step of the trend. */
export interface Cell extends Record<Subset, number> {
  /** `other` holds the changes of tools that the scope leaves out. */
  class: ChangeClass | "other";
  band: number;
  step: number;
  changes: number;
  coverageSum: number | null;
  coverageSquares: number | null;
  mergeSeconds: Float64Array;
}

export async function readCells(scope: Scope): Promise<{ steps: Step[]; cells: Cell[] }> {
  const { span, period } = scope;
  const days = (span.to.getTime() - span.from.getTime()) / DAY_MS;
  const length = stepsInDays.find((each) => days / each <= MAX_STEPS) ?? Math.ceil(days / MAX_STEPS);
  const bars = cutIntoBars(span, length * DAY_MS, period.time_zone);
  const delta = coverageDeltaOf(scope);
  const rows = await db().$queryRaw<(Omit<Cell, "mergeSeconds"> & { seconds: string | null })[]>`
    SELECT CASE WHEN ${ofTool(scope)} THEN v.class ELSE 'other' END AS class, v.band,
      width_bucket(v.at, ${bars.map(({ from }) => from)}::timestamptz[]) - 1 AS step,
      count(*)::int AS changes, ${countsOf(subsetNames, scope)},
      sum(${delta}) AS "coverageSum", sum(${delta} * ${delta}) AS "coverageSquares",
      string_agg(v."mergeSeconds"::text, ',') AS seconds
    FROM ${verdictsOf(scope)} GROUP BY 1, 2, 3`;
  return {
    steps: bars.map(({ from, to }) => ({
      from: localDay(from, period.time_zone),
      to: localDay(new Date(to.getTime() - 1), period.time_zone),
    })),
    cells: rows.map(({ seconds, ...cell }) => ({
      ...cell,
      mergeSeconds: new Float64Array(JSON.parse(`[${seconds ?? ""}]`) as number[]),
    })),
  };
}
