import { db, transaction, type Tx } from "@/lib/platform/db";
import { enqueue } from "@/lib/platform/jobs";
import { recheck } from "../checks/run-checks";
import { lockSource } from "../find-source";
import type { PublishStep } from "../publish-step";
import { proposalRelations } from "./find-proposal";

export function queueRecheck(tx: Tx, workspaceId: string): Promise<void> {
  return enqueue(tx, "recheck_proposals", { workspaceId }, { key: `recheck:${workspaceId}` });
}

/** Keeps what reviewers see in step with the suites and the vectors. Approval checks again regardless. */
export async function recheckPending(workspaceId: string, steps: PublishStep[]): Promise<void> {
  const where = { state: "pending", version: { source: { workspaceId } } } as const;
  for (const { id, version } of await db().proposal.findMany({ where, include: proposalRelations })) {
    await transaction(async (tx) => {
      await lockSource(tx, workspaceId, version.source.slug);
      const proposal = await tx.proposal.findFirst({ where: { ...where, id }, include: proposalRelations });
      if (proposal) await recheck(tx, proposal, steps);
    });
  }
}
