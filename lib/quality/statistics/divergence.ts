import { type Comparison, compareRates, type Rate, type Stratum } from "./compare";
import { exactP } from "./exact-test";

const FALSE_DISCOVERY_RATE = 0.05;

/** Benjamini and Hochberg: the largest of the p-values that is still a signal, or -1 if none is. */
export function largestSignal(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return sorted.findLast((p, index) => p <= (FALSE_DISCOVERY_RATE * (index + 1)) / sorted.length) ?? -1;
}

export interface Standing {
  /** Against everyone else. Null if there are too few to tell. */
  ratio: Comparison | null;
  /** Its rate is higher than chance explains, given how many groups were looked at. */
  diverges: boolean;
}

/**
 * A small group expects few defects, and then the normal approximation gives far too small a p: with dozens of
 * such groups, it alone flags one organisation in four for nothing. So a small p must also pass the exact test.
 */
function againstRest(own: Rate[], all: Rate[]): Comparison | null {
  const strata = own.map(({ hits, count }, band): Stratum<Rate> => [
    { hits, count },
    { hits: (all[band]?.hits ?? 0) - hits, count: (all[band]?.count ?? 0) - count },
  ]);
  const ratio = compareRates(strata);
  return ratio && ratio.p <= FALSE_DISCOVERY_RATE
    ? { ...ratio, p: Math.max(ratio.p, exactP(strata)) }
    : ratio;
}

/** Compares each group with the rest of `all`. Both are given by size band. */
export function findDivergence(groups: Rate[][], all: Rate[]): Standing[] {
  const ratios = groups.map((own) => againstRest(own, all));
  const limit = largestSignal(ratios.flatMap((ratio) => ratio?.p ?? []));
  return ratios.map((ratio) => ({ ratio, diverges: ratio !== null && ratio.value > 1 && ratio.p <= limit }));
}
