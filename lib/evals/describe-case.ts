// A case's outcome in words, for the console, the terminal and JUnit alike.
import { blames, type CheckResult } from "./answers/answer-record";
import type { CaseView } from "./runs/view-runs";

export function describeCheck({ kind, subject, model_labelled }: CheckResult): string {
  return {
    agent: "The agent's exit",
    command: `The command ${subject}`,
    required: `Required text “${subject}”`,
    banned: `Banned text “${subject}”`,
    citation: `Citation of ${subject}`,
    read_in_order: `Reading, in order, ${subject}`,
    rubric: `The rubric (${model_labelled ? `model-labelled, by ${model_labelled}` : "not judged"})`,
  }[kind];
}

export function faultsOf({ retrieval, answer, passed }: CaseView): string[] {
  if (passed === null) return ["The agent's answer is missing."];
  if (!answer) return retrieval.faults;
  const failed = answer.checks.filter((check) => !check.passed);
  return [
    ...retrieval.faults.slice(0, retrieval.leaks.length),
    ...(answer.blame ? [`${blames[answer.blame]}. ${answer.reason ?? ""}`.trim()] : []),
    ...failed.map((check) => `Failed: ${describeCheck(check)}. ${check.detail ?? ""}`.trim()),
  ];
}

export const measures = {
  recall: "Recall",
  precision: "Precision",
  mrr: "MRR",
  ndcg: "nDCG",
  version_correctness: "Right version",
} as const;
export const measureNames = Object.keys(measures) as (keyof typeof measures)[];

export const formatMeasure = (value: number | null): string => value?.toFixed(2) ?? "–";

export function describeSchedule(hours: number): string {
  return (
    { 0: "Only when asked", 1: "Every hour", 24: "Every day", 168: "Every week" }[hours] ??
    `Every ${hours} hours`
  );
}

export const HIDDEN_CASES = "Cases about documents that you may not read are left out, and not counted.";
