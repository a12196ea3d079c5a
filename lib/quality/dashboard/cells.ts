import { cutIntoBars, DAY_MS, localDay } from "@/lib/platform/time-zones";
import { type ChangeClass, sizeBands } from "../vocabulary";
import type { Kin } from "./read-kins";
import type { Scope } from "./scope";
import { type Subset, subsetNames } from "./subsets";
import { bitOf, testOf } from "./traits";

const MAX_STEPS = 31;
const stepsInDays = [1, 7, 14, 28, 91, 182, 364, 3640];

export interface Step {
  from: string;
  to: string;
}

interface Sums {
  sum: number;
  squares: number;
}

interface Gathered {
  /** `other` holds the changes of tools that the scope leaves out. */
  class: ChangeClass | "other";
  band: number;
  step: number;
  changes: number;
  coverage: Sums;
  mergeSeconds: number[];
  /** Times are skewed, so they are compared by their logarithms. Under a minute counts as one. */
  mergeLogs: Sums;
}

/** The changes of one class and size band in one step of the trend. */
export type Cell = Gathered & Record<Subset, number>;

const tests = subsetNames.map((subset) => ({ subset, ...testOf(subset) }));
const [hasDelta, endsPull] = [bitOf("hasDelta"), bitOf("endsPull")];

function add(sums: Sums, value: number): void {
  sums.sum += value;
  sums.squares += value * value;
}

function isInScope(kin: Kin, { team, service, repository }: Scope): boolean {
  return (
    (!repository || kin.repository === repository) &&
    (!team || kin.teams.includes(team)) &&
    (!service || kin.services.includes(service))
  );
}

function countSubsets(changesByBits: Map<number, number>): Record<Subset, number> {
  const counted = [...changesByBits];
  const counts = tests.map(({ subset, mask, wanted }) => [
    subset,
    counted.reduce((sum, [bits, changes]) => ((bits & mask) === wanted ? sum + changes : sum), 0),
  ]);
  return Object.fromEntries(counts) as Record<Subset, number>;
}

export function gatherCells(kins: Kin[], scope: Scope): { steps: Step[]; cells: Cell[] } {
  const { span, period, tool } = scope;
  const days = (span.to.getTime() - span.from.getTime()) / DAY_MS;
  const length = stepsInDays.find((each) => days / each <= MAX_STEPS) ?? Math.ceil(days / MAX_STEPS);
  const bars = cutIntoBars(span, length * DAY_MS, period.time_zone);
  const starts = bars.map(({ from }) => from.getTime());
  const byClass = new Map<Gathered["class"], (Gathered & { byBits: Map<number, number> })[]>();

  for (const kin of kins.filter((each) => isInScope(each, scope))) {
    const name = tool && kin.class === "ai" && !kin.tools.includes(tool) ? "other" : kin.class;
    const cells = byClass.get(name) ?? [];
    byClass.set(name, cells);
    kin.forEach((at, band, bits, seconds, delta) => {
      let step = 0;
      while (at >= (starts[step + 1] ?? Infinity)) step++;
      const cell = (cells[step * sizeBands.length + band] ??= {
        class: name,
        band,
        step,
        changes: 0,
        coverage: { sum: 0, squares: 0 },
        mergeSeconds: [],
        mergeLogs: { sum: 0, squares: 0 },
        byBits: new Map(),
      });
      cell.changes++;
      cell.byBits.set(bits, (cell.byBits.get(bits) ?? 0) + 1);
      if (bits & hasDelta) add(cell.coverage, delta);
      if (!(bits & endsPull)) return;
      cell.mergeSeconds.push(seconds);
      add(cell.mergeLogs, Math.log(Math.max(60, seconds)));
    });
  }

  return {
    steps: bars.map(({ from, to }) => ({
      from: localDay(from, period.time_zone),
      to: localDay(new Date(to.getTime() - 1), period.time_zone),
    })),
    cells: [...byClass.values()].flat().map(({ byBits, ...cell }) => ({ ...cell, ...countSubsets(byBits) })),
  };
}
