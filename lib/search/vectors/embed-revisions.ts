import { inBatches } from "@/lib/platform/collections";
import { sha256 } from "@/lib/platform/crypto";
import type { Tx } from "@/lib/platform/db";
import { embeddingText } from "../embeddings/embedding-text";
import { fromBytes, toBytes } from "../embeddings/vector-math";
import { indexedRevisions, loadPassages } from "../index-rows";
import { type IndexRow, openTable } from "../index-store";
import { lockVectors, type OpenSpace } from "./vector-space";

export interface Embedded {
  revisionIds: string[];
  passages: { row: IndexRow; hash: string; vector: Uint8Array }[];
}

const TEXTS_BETWEEN_STOPS = 128;

/** From the cache where the text is known, else from the model. It writes nothing and takes no lock. */
export async function makeVectors(
  tx: Tx,
  space: OpenSpace,
  revisionIds: string[],
  signal?: AbortSignal,
): Promise<Embedded> {
  const { workspaceId, embedder } = space;
  const passages = (await loadPassages(tx, revisionIds)).map((passage) => {
    const text = embeddingText(passage);
    return { row: passage.row, text, hash: sha256(`${embedder.model}\n${space.dimensions}\n${text}`) };
  });
  const cached = await tx.$queryRaw<{ hash: string; vector: Uint8Array }[]>`
    SELECT hash, vector FROM "Embedding"
    WHERE "workspaceId" = ${workspaceId} AND hash = ANY(${passages.map(({ hash }) => hash)})`;
  const vectors = new Map(cached.map(({ hash, vector }) => [hash, vector]));
  const missing = new Map(passages.flatMap(({ hash, text }) => (vectors.has(hash) ? [] : [[hash, text]])));
  for (const batch of inBatches([...missing], TEXTS_BETWEEN_STOPS)) {
    signal?.throwIfAborted();
    const made = await embedder.embedPassages(batch.map(([, text]) => text));
    for (const [index, [hash]] of batch.entries()) {
      const vector = made[index];
      if (vector?.length !== space.dimensions)
        throw new Error(
          `${embedder.model} now gives ${vector?.length} dimensions, not ${space.dimensions}. Another model needs another name.`,
        );
      vectors.set(hash, toBytes(vector));
    }
  }
  return {
    revisionIds,
    passages: passages.map(({ row, hash }) => ({ row, hash, vector: vectors.get(hash) as Uint8Array })),
  };
}

/** What was deleted or purged while the model worked is left out. */
export async function storeVectors(
  tx: Tx,
  space: OpenSpace,
  { revisionIds, passages }: Embedded,
): Promise<void> {
  await lockVectors(tx, space.workspaceId);
  if (!(await tx.vectorSpace.count({ where: { id: space.id, table: space.table } }))) return;
  const stored = await tx.$queryRaw<{ id: string }[]>`
    INSERT INTO "EmbeddedRevision" SELECT ${space.id}, id FROM "Revision" WHERE id = ANY(${revisionIds}) AND NOT purged
    ON CONFLICT DO NOTHING RETURNING "revisionId" AS id`;
  const ids = new Set(stored.map(({ id }) => id));
  const kept = passages.filter(({ row }) => ids.has(row.revision_id));
  if (kept.length === 0) return;

  const byHash = new Map(kept.map((passage) => [passage.hash, passage]));
  const cacheRows = [...byHash.values()].map(({ hash, vector, row }) => ({
    hash,
    vector: Buffer.from(vector).toString("base64"),
    revision: row.revision_id,
  }));
  await tx.$executeRaw`
    INSERT INTO "Embedding" ("workspaceId", hash, vector, "revisionId")
    SELECT ${space.workspaceId}, hash, decode(vector, 'base64'), revision
    FROM json_to_recordset(${JSON.stringify(cacheRows)}::json) AS made(hash text, vector text, revision text)
    ON CONFLICT ("workspaceId", hash) DO UPDATE SET "revisionId" = excluded."revisionId", "usedAt" = now()`;

  // The table cannot join the transaction, so an earlier attempt may have left its rows.
  const table = await openTable(space.table);
  const present = await indexedRevisions(table, [...ids]);
  const rows = kept
    .filter(({ row }) => !present.has(row.revision_id))
    .map(({ row, vector }) => ({ ...row, vector: [...fromBytes(vector)] }));
  if (rows.length > 0) await table.add(rows);
}
