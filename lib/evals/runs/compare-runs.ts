import type { Principal } from "@/lib/access/principal";
import { db } from "@/lib/platform/db";
import type { EvalRun } from "@/lib/platform/generated/client";
import { invalidField } from "@/lib/platform/input";
import { type CaseChange, caseChanges, changeBetween } from "../retrieval/figures";
import { type CaseView, type RunSummary, summaryOf, viewRun } from "./view-runs";

export interface ComparedCase {
  name: string;
  change: CaseChange | "added" | "removed";
  before: CaseView | null;
  after: CaseView | null;
}

export interface Comparison {
  before: RunSummary;
  after: RunSummary;
  /** Worst first. */
  cases: ComparedCase[];
}

const order = [...caseChanges.slice(0, -1), "added", "removed", "same"];
const verdictOf = ({ retrieval, passed }: CaseView): Parameters<typeof changeBetween>[0] => ({
  ...retrieval,
  passed,
});

export async function compareRuns(viewer: Principal, beforeId: string, afterId: string): Promise<Comparison> {
  const [earlier, later] = [await viewRun(viewer, beforeId), await viewRun(viewer, afterId)];
  if (earlier.kind !== later.kind)
    throw invalidField("with", "One run is of retrieval and the other of an agent's answers.");
  const cases = [...new Set([...later.cases, ...earlier.cases].map(({ name }) => name))].map(
    (name): ComparedCase => {
      const [before = null, after = null] = [earlier, later].map((run) =>
        run.cases.find((each) => each.name === name),
      );
      const change =
        before && after ? changeBetween(verdictOf(before), verdictOf(after)) : after ? "added" : "removed";
      return { name, change, before, after };
    },
  );
  return {
    before: summaryOf(earlier),
    after: summaryOf(later),
    cases: cases.sort((a, b) => order.indexOf(a.change) - order.indexOf(b.change)),
  };
}

/** The other runs of the same suite and kind, newest first. */
export function comparableRuns(
  viewer: Principal,
  { id, suite, kind }: RunSummary,
): Promise<Pick<EvalRun, "id" | "createdAt" | "model" | "prompt">[]> {
  return db().evalRun.findMany({
    where: { workspaceId: viewer.workspace.id, suite, kind, proposalId: null, id: { not: id } },
    select: { id: true, createdAt: true, model: true, prompt: true },
    orderBy: { createdAt: "desc" },
  });
}
