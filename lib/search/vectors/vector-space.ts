import { lock, Prisma, type Reader, type Tx } from "@/lib/platform/db";
import { enqueue } from "@/lib/platform/jobs";
import { configuredEmbedder, embedderOf } from "../embeddings/choose-embedder";
import type { Embedder } from "../embeddings/embedder";

export const ROWS_PER_PARTITION = 1000;

/** A space whose model has answered, with the way to call that model. */
export interface OpenSpace {
  id: string;
  workspaceId: string;
  table: string;
  dimensions: number;
  noise: number;
  trainedRows: number;
  embedder: Embedder;
}

/** One writer of a workspace's vectors, on any node. Whoever also needs the index's lock takes that first. */
export function lockVectors(tx: Tx, workspaceId: string): Promise<void> {
  return lock(tx, `vectors:${workspaceId}`);
}

export async function queueEmbedding(tx: Tx, workspaceId: string, delaySeconds = 0): Promise<void> {
  const name = `vectors:${workspaceId}`;
  if (configuredEmbedder())
    await enqueue(tx, "embed_passages", { workspaceId }, { queue: name, key: name, delaySeconds });
}

/** The configured model's space once it is complete. Until then an earlier model's serves, if that can be called. */
export async function servingSpace(workspaceId: string, read: Reader): Promise<OpenSpace | null> {
  const configured = configuredEmbedder();
  if (!configured) return null;
  const spaces = await read<Omit<OpenSpace, "embedder"> & { model: string }>(Prisma.sql`
    SELECT id, "workspaceId", model, "table", dimensions, noise, "trainedRows" FROM "VectorSpace" space
    WHERE "workspaceId" = ${workspaceId} AND "table" IS NOT NULL
      AND EXISTS (SELECT FROM "EmbeddedRevision" WHERE "spaceId" = space.id)
    ORDER BY "completeAt" IS NOT NULL DESC, model = ${configured.model} DESC, "completeAt" DESC`);
  for (const { model, ...space } of spaces) {
    const embedder = embedderOf(model);
    if (embedder) return { ...space, embedder };
  }
  return null;
}
