import { unique } from "@/lib/platform/collections";
import type { Prisma, Tx } from "@/lib/platform/db";
import type { PublishStep } from "../publish-step";
import { tidyAfter } from "./create-proposal";

/** Makes a proposal the live release, and returns its number. The caller holds the source's lock. */
export async function publish(
  tx: Tx,
  proposalId: string,
  steps: PublishStep[],
  decision: Prisma.ProposalUpdateInput = { state: "approved", decidedAt: new Date() },
): Promise<number> {
  const { kind, version, changes } = await tx.proposal.update({
    where: { id: proposalId },
    data: decision,
    include: {
      version: { include: { source: true } },
      changes: { select: { documentId: true, afterId: true } },
    },
  });
  const { workspaceId } = version.source;
  const revisionIds = changes.flatMap((change) => change.afterId ?? []);
  for (const step of steps) await step.prepare?.(tx, workspaceId, revisionIds);

  await tx.$executeRaw`
    UPDATE "Document" d
    SET "liveRevisionId" = c."afterId", "accessClassId" = coalesce(r."accessClassId", d."accessClassId")
    FROM "ProposalChange" c LEFT JOIN "Revision" r ON r.id = c."afterId"
    WHERE c."proposalId" = ${proposalId} AND d.id = c."documentId"`;
  const { lastRelease: number } = await tx.source.update({
    where: { id: version.sourceId },
    data: { lastRelease: { increment: 1 } },
  });
  await tx.release.create({ data: { sourceId: version.sourceId, number, proposalId } });

  // A sync that changes a rolled-back document gets here only by a person's approval.
  const changedIds = new Set(changes.map((change) => change.documentId));
  const rolledBackIds =
    kind === "rollback"
      ? unique([...version.rolledBackIds, ...changedIds])
      : version.rolledBackIds.filter((id) => !changedIds.has(id));
  await tx.sourceVersion.update({ where: { id: version.id }, data: { liveRelease: number, rolledBackIds } });
  for (const step of steps) await step.published?.(tx, workspaceId, proposalId);
  await tidyAfter(tx, workspaceId, proposalId);
  return number;
}
