import { z } from "zod";
import { systemCaller } from "@/lib/access/principal";
import { defineCommand } from "@/lib/commands/define-command";
import { db, toJson, transaction, type Tx } from "@/lib/platform/db";
import { invalidField } from "@/lib/platform/input";
import { enqueue } from "@/lib/platform/jobs";
import { isSignedStatement, ownPublicKey, signStatement } from "@/lib/platform/signing";
import type { Verification } from "../chain/integrity";
import { verifyChain } from "../chain/verify-chain";
import type { Checkpoint } from "../event-record";
import { recordEvent } from "../record-event";
import { trailTarget } from "./trail-target";

/** Verifying and pruning a chain take turns. A request with a checkpoint is never merged into another. */
export function scheduleVerification(tx: Tx, workspaceId: string, checkpoint?: object): Promise<void> {
  const queue = `chain:${workspaceId}`;
  return enqueue(
    tx,
    "verify_chain",
    { workspaceId, checkpoint },
    { queue, key: checkpoint ? undefined : queue },
  );
}

/** Reading a long chain takes minutes, so the worker does it. */
export const verifyTrail = defineCommand({
  name: "audit.verify",
  permission: "audit:read",
  input: z.strictObject({
    checkpoint: z
      .looseObject({})
      .optional()
      .describe("One that was saved earlier, which the chain must still hold."),
  }),
  async run({ tx, workspace }, { checkpoint }) {
    const workspaceId = workspace.id;
    const isOwn = isSignedStatement<Checkpoint>(ownPublicKey(), "checkpoint", checkpoint);
    if (checkpoint && !(isOwn && checkpoint.workspace === workspaceId))
      throw invalidField("checkpoint", "It was not signed by this instance for this workspace.");
    const askedAt = new Date();
    await tx.chain.upsert({ where: { workspaceId }, create: { workspaceId, askedAt }, update: { askedAt } });
    await scheduleVerification(tx, workspaceId, checkpoint);
    return { result: { asked_at: askedAt.toISOString() }, audit: { target: trailTarget(workspace) } };
  },
});

export async function runVerification(
  { workspaceId, checkpoint }: { workspaceId: string; checkpoint?: object },
  signal: AbortSignal,
): Promise<void> {
  const workspace = await db().workspace.findUnique({ where: { id: workspaceId } });
  if (!workspace) return;
  const askedAt = (await db().chain.findUnique({ where: { workspaceId } }))?.askedAt ?? null;
  const startedAt = new Date();
  const isSigned = isSignedStatement<Checkpoint>(ownPublicKey(), "checkpoint", checkpoint);
  const verdict = await verifyChain(workspaceId, { checkpoints: isSigned ? [checkpoint] : [], signal });
  const statement: Verification = {
    type: "verification",
    workspace: workspaceId,
    started_at: startedAt.toISOString(),
    finished_at: new Date().toISOString(),
    ...verdict,
  };
  const verification = toJson(signStatement(statement));
  await transaction(async (tx) => {
    await tx.chain.upsert({
      where: { workspaceId },
      create: { workspaceId, verification },
      update: { verification },
    });
    // One that was asked for meanwhile is still to come.
    await tx.chain.updateMany({ where: { workspaceId, askedAt }, data: { askedAt: null } });
    const { valid, events, last_seq, faults } = verdict;
    await recordEvent(
      systemCaller(workspace),
      {
        kind: "command",
        action: "audit.verified",
        outcome: valid ? "allowed" : "failed",
        reason: faults[0]?.message,
        target: trailTarget(workspace),
        details: { after: { valid, events, last_seq } },
      },
      tx,
    );
  });
}
