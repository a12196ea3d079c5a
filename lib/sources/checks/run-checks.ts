import { toJson, type Tx } from "@/lib/platform/db";
import type { ProposalKind } from "@/lib/platform/generated/enums";
import type { PublishStep } from "../publish-step";
import { heldBackFiles, loosensAccess, losesMany, undoesRollback } from "./change-checks";
import type { Check, CheckSubject } from "./check";
import { type CheckFinding, type FindingCode, findingsOf, grade } from "./check-catalog";
import { brokenRelations, duplicates, readerChecks, supersedesOtherTeam } from "./content-checks";

const ofNewText = [loosensAccess, ...readerChecks, duplicates, brokenRelations, supersedesOtherTeam];

/** A rollback's text passed its checks when it was first published, and a withdrawal must not wait. */
const checksOf: Record<ProposalKind, Check[]> = {
  sync: [losesMany, undoesRollback, heldBackFiles, ...ofNewText],
  edit: ofNewText,
  rollback: [loosensAccess],
  withdrawal: [],
};

/** Runs a proposal's checks, anew if they ran before, and stores what they found. */
export async function runChecks(
  tx: Tx,
  subject: CheckSubject,
  steps: PublishStep[],
): Promise<CheckFinding[]> {
  const { id, kind } = subject.proposal;
  await tx.$executeRaw`UPDATE "ProposalChange" SET findings = '[]' WHERE "proposalId" = ${id} AND findings <> '[]'`;
  const codes: FindingCode[] = [];
  const ofSteps = kind === "withdrawal" ? [] : steps.flatMap(({ check }) => check ?? []);
  for (const check of [...checksOf[kind], ...ofSteps]) codes.push(...(await check(tx, subject)));
  const checks = grade(codes, subject.version.source.blockingChecks);
  await tx.proposal.update({ where: { id }, data: { checks: toJson(checks) } });
  return checks;
}

/** A change of the source's setting holds for what is already waiting. */
export async function regradePending(tx: Tx, sourceId: string, blockingChecks: string[]): Promise<void> {
  for (const proposal of await tx.proposal.findMany({ where: { state: "pending", version: { sourceId } } })) {
    const checks = grade(
      findingsOf(proposal).map(({ code }) => code),
      blockingChecks,
    );
    await tx.proposal.update({ where: { id: proposal.id }, data: { checks: toJson(checks) } });
  }
}

/** Runs again those checks whose findings depend on more than the proposal, and keeps what the others found. */
export async function recheck(
  tx: Tx,
  { version, ...proposal }: Pick<CheckSubject, "version"> & CheckSubject["proposal"] & { checks: unknown },
  steps: PublishStep[],
): Promise<CheckFinding[]> {
  let codes = findingsOf(proposal).map(({ code }) => code);
  for (const { check, changingCodes } of steps)
    if (check && changingCodes)
      codes = [
        ...codes.filter((code) => !changingCodes.includes(code)),
        ...(await check(tx, { proposal, version })),
      ];
  const checks = grade(codes, version.source.blockingChecks);
  await tx.proposal.update({ where: { id: proposal.id }, data: { checks: toJson(checks) } });
  return checks;
}
