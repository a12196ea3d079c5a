import { db, transaction } from "@/lib/platform/db";
import { messageOf } from "@/lib/platform/errors";
import { log } from "@/lib/platform/log";
import { EndpointError } from "@/lib/platform/model-endpoint";
import { queueRecheck } from "@/lib/sources/proposals/recheck-pending";
import type { PublishStep } from "@/lib/sources/publish-step";
import { calibrate } from "../embeddings/calibrate";
import { configuredEmbedder } from "../embeddings/choose-embedder";
import type { Embedder } from "../embeddings/embedder";
import { createVectorTable } from "../index-store";
import { makeVectors, storeVectors } from "./embed-revisions";
import { indexVectors, withVectorTables } from "./maintain-vectors";
import { lockVectors, type OpenSpace, queueEmbedding } from "./vector-space";
import { inPassageBatches, waitingRevisions } from "./waiting-revisions";

/** After this long the job queues itself again, so that other work gets its turn. */
const TURN_MS = 20_000;
const PASSAGES_PER_BATCH = 200;
const RETRY_SECONDS = 60;

async function openSpace(workspaceId: string, embedder: Embedder): Promise<OpenSpace> {
  const key = { workspaceId, model: embedder.model };
  const space = await db().vectorSpace.upsert({ where: { workspaceId_model: key }, create: key, update: {} });
  const { id, dimensions, noise, trainedRows } = space;
  const measured = dimensions === null || noise === null ? await calibrate(embedder) : { dimensions, noise };
  const table =
    space.table ??
    (await transaction(async (tx) => {
      await lockVectors(tx, workspaceId);
      const { name } = await createVectorTable(workspaceId, measured.dimensions);
      await tx.vectorSpace.update({ where: { id }, data: { ...measured, table: name } });
      return name;
    }));
  return { id, workspaceId, table, trainedRows, embedder, ...measured };
}

/** Returns whether everything has its vectors. */
async function takeTurn(workspaceId: string, embedder: Embedder, signal: AbortSignal): Promise<boolean> {
  const deadline = Date.now() + TURN_MS;
  for (let round = 0; ; round++) {
    const waiting = await waitingRevisions(db(), workspaceId, embedder);
    // A large proposal passed the gate before it had its vectors.
    if (waiting.length === 0 && round > 0) await queueRecheck(db(), workspaceId);
    if (waiting.length === 0) return true;
    const space = await openSpace(workspaceId, embedder);
    for (const batch of inPassageBatches(waiting, PASSAGES_PER_BATCH)) {
      // Asked again just before it is sent, since a label may have been tightened meanwhile.
      if (Date.now() > deadline) return false;
      const ids = (await waitingRevisions(db(), workspaceId, embedder, batch)).map(({ id }) => id);
      const embedded = await makeVectors(db(), space, ids, signal);
      await transaction((tx) => storeVectors(tx, space, embedded));
    }
  }
}

/** Earlier models' vectors have served until now. Housekeeping drops their tables. */
async function retireOthers(workspaceId: string, model: string): Promise<void> {
  await transaction(async (tx) => {
    await lockVectors(tx, workspaceId);
    await tx.vectorSpace.updateMany({
      where: { workspaceId, model, completeAt: null },
      data: { completeAt: new Date() },
    });
    await tx.vectorSpace.deleteMany({ where: { workspaceId, model: { not: model } } });
  });
}

/** A failing model is no failed job: its error is shown in the console, and it is tried again for as long as it takes. */
export async function embedPassages(workspaceId: string, signal: AbortSignal): Promise<void> {
  const embedder = configuredEmbedder();
  if (!embedder) return;
  const where = { workspaceId, model: embedder.model };
  // Finds a table that was lost, whose passages then wait again.
  await withVectorTables(workspaceId, () => Promise.resolve());
  try {
    const done = await takeTurn(workspaceId, embedder, signal);
    await withVectorTables(workspaceId, indexVectors);
    await db().vectorSpace.updateMany({ where, data: { error: null } });
    await (done ? retireOthers(workspaceId, embedder.model) : queueEmbedding(db(), workspaceId));
  } catch (error) {
    signal.throwIfAborted();
    log().warn({ reason: messageOf(error) }, "passages cannot be embedded; keyword search serves them");
    await db().vectorSpace.updateMany({ where, data: { error: messageOf(error) } });
    const asked = error instanceof EndpointError ? error.retryAfterSeconds : undefined;
    await queueEmbedding(db(), workspaceId, Math.min(asked ?? RETRY_SECONDS, 3600));
  }
}

/** For what became allowed out through a change of a source's label or of a path rule. */
export async function queueKeptIn(): Promise<void> {
  if (!configuredEmbedder()?.isRemote) return;
  for (const { id } of await db().workspace.findMany({ select: { id: true } }))
    await queueEmbedding(db(), id);
}

/** Publication never waits for vectors. */
export const vectorStep: PublishStep = {
  async check(tx, { version }) {
    await queueEmbedding(tx, version.source.workspaceId);
    return [];
  },
};
