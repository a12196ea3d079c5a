import type { Principal } from "@/lib/access/principal";
import { inBatches } from "@/lib/platform/collections";
import { hashOf } from "@/lib/platform/crypto";
import { insertRows, type Prisma, type Tx } from "@/lib/platform/db";
import type { ProposalKind, SourceVersion } from "@/lib/platform/generated/client";
import { enqueue } from "@/lib/platform/jobs";
import type { CheckSubject } from "../checks/check";
import type { CheckFinding } from "../checks/check-catalog";
import { runChecks } from "../checks/run-checks";
import type { PublishStep } from "../publish-step";

export interface Change {
  documentId: string;
  beforeId: string | null;
  afterId: string | null;
}

type Version = CheckSubject["version"];

const TIDY_DELAY_SECONDS = 30;

/** A revision never changes and is unique to its content, so its id stands for that content. */
export function proposalHash(version: SourceVersion, changes: Change[]): string {
  const lines = changes.map((change) => `${change.documentId} ${change.beforeId} ${change.afterId}`);
  return hashOf([version.id, version.liveRelease, lines.sort()]);
}

/** A decided proposal leaves index rows that nothing serves. The delay lets searches in flight finish. */
export function tidyAfter(tx: Tx, workspaceId: string, proposalId: string): Promise<void> {
  return enqueue(tx, "tidy_index", { workspaceId, proposalId }, { delaySeconds: TIDY_DELAY_SECONDS });
}

/** Returns how many of the version's waiting proposals matched. */
export async function replacePending(
  tx: Tx,
  version: Version,
  where: Prisma.ProposalWhereInput,
): Promise<number> {
  const replaced = await tx.proposal.updateManyAndReturn({
    where: { ...where, versionId: version.id, state: "pending" },
    data: { state: "replaced", decidedAt: new Date() },
    select: { id: true },
  });
  for (const { id } of replaced) await tidyAfter(tx, version.source.workspaceId, id);
  return replaced.length;
}

export interface NewProposal {
  version: Version;
  kind: ProposalKind;
  changes: Change[];
  message: string;
  commit: string | null;
  requester: Pick<Principal, "identity" | "name">;
  heldBackFiles?: boolean;
}

/**
 * No two waiting proposals touch one document, so each stays valid against the live release. Edits to
 * different documents wait side by side; anything else is replaced. The caller holds the source's lock.
 */
export async function createProposal(
  tx: Tx,
  { version, changes, requester, heldBackFiles, ...described }: NewProposal,
  steps: PublishStep[],
): Promise<{ id: string; checks: CheckFinding[] }> {
  const overlapping = {
    changes: { some: { documentId: { in: changes.map(({ documentId }) => documentId) } } },
  };
  await replacePending(tx, version, version.kind === "hosted" ? overlapping : {});
  const proposal = await tx.proposal.create({
    data: {
      ...described,
      versionId: version.id,
      baseRelease: version.liveRelease,
      hash: proposalHash(version, changes),
      checks: [],
      requesterId: requester.identity,
      requesterName: requester.name,
    },
  });
  for (const batch of inBatches(changes, 2000)) {
    await insertRows(
      tx,
      "ProposalChange",
      batch.map((change) => ({ ...change, findings: [], proposalId: proposal.id })),
    );
  }
  return { id: proposal.id, checks: await runChecks(tx, { proposal, version, heldBackFiles }, steps) };
}
