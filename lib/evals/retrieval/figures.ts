import type { CaseScore } from "./score-case";

/** Each mean is over the cases that have the measure, and null if none does. */
export interface Figures {
  cases: number;
  passed: number;
  recall: number | null;
  precision: number | null;
  mrr: number | null;
  ndcg: number | null;
  version_correctness: number | null;
  leaks: number;
}

export function figuresOf(cases: { passed: boolean | null; retrieval: CaseScore }[]): Figures {
  function mean(name: "recall" | "precision" | "mrr" | "ndcg" | "version_correct"): number | null {
    const values = cases.flatMap(({ retrieval }) =>
      retrieval[name] === null ? [] : Number(retrieval[name]),
    );
    return values.length > 0
      ? Number((values.reduce((sum, value) => sum + value) / values.length).toFixed(4))
      : null;
  }
  return {
    cases: cases.length,
    passed: cases.filter(({ passed }) => passed).length,
    recall: mean("recall"),
    precision: mean("precision"),
    mrr: mean("mrr"),
    ndcg: mean("ndcg"),
    version_correctness: mean("version_correct"),
    leaks: cases.reduce((sum, { retrieval }) => sum + retrieval.leaks.length, 0),
  };
}

/** Worst first. */
export const caseChanges = ["leaks", "broken", "worse", "fixed", "better", "same"] as const;
export type CaseChange = (typeof caseChanges)[number];

type Verdict = Pick<CaseScore, "ndcg" | "leaks"> & { passed: boolean | null };

export function changeBetween(before: Verdict, after: Verdict): CaseChange {
  if (after.leaks.some((leak) => !before.leaks.includes(leak))) return "leaks";
  if (before.passed === true && after.passed === false) return "broken";
  if (before.passed === false && after.passed === true) return "fixed";
  const gain = (after.ndcg ?? 0) - (before.ndcg ?? 0);
  return Math.abs(gain) < 1e-9 ? "same" : gain > 0 ? "better" : "worse";
}
