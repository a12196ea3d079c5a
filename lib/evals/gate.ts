import { type Principal, systemCaller } from "@/lib/access/principal";
import { db, type Tx } from "@/lib/platform/db";
import { makeSearchable, readerAsIfLive, readerIn } from "@/lib/search/proposed-state";
import type { CheckSubject } from "@/lib/sources/checks/check";
import { type FindingCode, gateCodes } from "@/lib/sources/checks/check-catalog";
import { findProposal } from "@/lib/sources/proposals/find-proposal";
import type { PublishStep } from "@/lib/sources/publish-step";
import { caseChanges, changeBetween } from "./retrieval/figures";
import { retrieve } from "./retrieval/retrieve";
import { type Retrieved, scoreCase } from "./retrieval/score-case";
import { type CaseOutcome, storeRun } from "./runs/store-run";
import { type CaseView, viewRuns } from "./runs/view-runs";
import { loadSuites } from "./suites/find-suite";

/** Only what the proposal itself does counts. A case that fails already would otherwise stop its own cure. */
function findingOf({ spec, retrieved }: CaseOutcome, before: Retrieved): FindingCode[] {
  const change = changeBetween(scoreCase(spec, before), scoreCase(spec, retrieved));
  if (change === "leaks") return ["evaluation_leak"];
  return change === "broken" ? [spec.critical ? "critical_case_broken" : "case_broken"] : [];
}

async function evaluateProposal(tx: Tx, { proposal, version }: CheckSubject): Promise<FindingCode[]> {
  const { workspaceId } = version.source;
  await tx.evalRun.deleteMany({ where: { proposalId: proposal.id } });
  const suites = (await loadSuites(tx, workspaceId, { gate: true })).filter(({ cases }) => cases.length > 0);
  if (suites.length === 0) return [];

  await makeSearchable(tx, workspaceId, proposal.id);
  const workspace = await tx.workspace.findUniqueOrThrow({
    where: { id: workspaceId },
    select: { id: true, slug: true },
  });
  const [asItIs, asIfLive] = [readerIn(tx), readerAsIfLive(tx, { id: proposal.id, versionId: version.id })];
  const found = new Set<FindingCode>();
  for (const { name, cases } of suites) {
    const outcomes: CaseOutcome[] = [];
    for (const each of cases) {
      const before = await retrieve(workspace, each, asItIs);
      const outcome = { ...each, before, retrieved: await retrieve(workspace, each, asIfLive) };
      outcomes.push(outcome);
      for (const code of findingOf(outcome, before)) found.add(code);
    }
    const described = { suite: name, kind: "retrieval", saved: true, proposalId: proposal.id } as const;
    await storeRun(tx, systemCaller(workspace, "The gate").principal, described, outcomes);
  }
  return gateCodes.filter((code) => found.has(code));
}

export const gateStep: PublishStep = { check: evaluateProposal, changingCodes: gateCodes };

export interface GateView {
  /** Null if no suite is on the gate. */
  evaluated_at: Date | null;
  /** Worst first. */
  cases: (CaseView & { suite: string })[];
}

export async function viewGate(viewer: Principal, proposalId: string): Promise<GateView> {
  await findProposal(db(), viewer, proposalId);
  const runs = await viewRuns(viewer, { proposalId });
  const placeOf = ({ change = "same", spec }: CaseView): number =>
    2 * caseChanges.indexOf(change) + Number(!spec.critical);
  const cases = runs.flatMap(({ suite, cases: own }) => own.map((each) => ({ ...each, suite })));
  return { evaluated_at: runs[0]?.started_at ?? null, cases: cases.sort((a, b) => placeOf(a) - placeOf(b)) };
}
