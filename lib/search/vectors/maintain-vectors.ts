import { Index, type Table } from "@lancedb/lancedb";
import { db, transaction, type Tx } from "@/lib/platform/db";
import type { VectorSpace } from "@/lib/platform/generated/client";
import { deleteUnwanted, indexedRevisions, mergeAppended, wantedRevisions } from "../index-rows";
import { buildFilterIndexes } from "../index-store";
import { readableTable } from "../write-index";
import { lockVectors, queueEmbedding, ROWS_PER_PARTITION } from "./vector-space";

const RETRAIN_AT_GROWTH = 1.25;
const UNUSED_CACHE_DAYS = 30;

/** The next job makes the table again, from the cache. */
async function discardTable(tx: Tx, { id }: VectorSpace): Promise<void> {
  await tx.embeddedRevision.deleteMany({ where: { spaceId: id } });
  await tx.vectorSpace.update({ where: { id }, data: { table: null, trainedRows: 0, completeAt: null } });
}

/** Runs `work` on each of the workspace's vector tables, and discards those that cannot be read. */
export function withVectorTables(
  workspaceId: string,
  work: (tx: Tx, space: VectorSpace, table: Table) => Promise<void>,
): Promise<void> {
  return transaction(async (tx) => {
    await lockVectors(tx, workspaceId);
    for (const space of await tx.vectorSpace.findMany({ where: { workspaceId } })) {
      if (!space.table) continue;
      const table = await readableTable(space.table);
      await (table ? work(tx, space, table) : discardTable(tx, space));
    }
  });
}

/** Puts appended rows in the index. Its partitions are worked out again whenever the table has grown by a quarter. */
export async function indexVectors(tx: Tx, space: VectorSpace, table: Table): Promise<void> {
  const rows = await table.countRows();
  if (rows <= space.trainedRows * RETRAIN_AT_GROWTH) {
    if ((await table.indexStats("vector_idx"))?.numUnindexedRows) await mergeAppended(table);
    return;
  }
  await mergeAppended(table);
  const numPartitions = Math.ceil(rows / ROWS_PER_PARTITION);
  await table.createIndex("vector", {
    config: Index.ivfFlat({ distanceType: "dot", numPartitions, sampleRate: 64 }),
  });
  await buildFilterIndexes(table);
  await tx.vectorSpace.update({ where: { id: space.id }, data: { trainedRows: rows } });
}

async function removeDead(tx: Tx, space: VectorSpace, table: Table, candidates: string[]): Promise<void> {
  const dead = await deleteUnwanted(
    table,
    candidates,
    await wantedRevisions(tx, space.workspaceId, candidates),
  );
  if (dead.length === 0) return;
  await tx.$executeRaw`DELETE FROM "EmbeddedRevision" WHERE "spaceId" = ${space.id} AND "revisionId" = ANY(${dead})`;
  await mergeAppended(table);
}

export function tidyVectors(workspaceId: string, candidates: string[]): Promise<void> {
  return withVectorTables(workspaceId, (tx, space, table) => removeDead(tx, space, table, candidates));
}

/** Brings the tables in line with Postgres, and has what they lack embedded. */
export async function reconcileVectors(workspaceId: string): Promise<void> {
  await withVectorTables(workspaceId, async (tx, space, table) => {
    const present = [...(await indexedRevisions(table))];
    await removeDead(tx, space, table, present);
    await tx.$executeRaw`
      DELETE FROM "EmbeddedRevision" WHERE "spaceId" = ${space.id} AND "revisionId" NOT IN (SELECT unnest(${present}::text[]))`;
  });
  await db().$executeRaw`
    DELETE FROM "Embedding" cached WHERE "workspaceId" = ${workspaceId}
      AND "usedAt" < now() - make_interval(days => ${UNUSED_CACHE_DAYS})
      AND NOT EXISTS (SELECT FROM "EmbeddedRevision" WHERE "revisionId" = cached."revisionId")`;
  await queueEmbedding(db(), workspaceId);
}

/** A vector gives away much of its text, and a table keeps deleted rows in its files. */
export function purgeVectors(workspaceId: string): Promise<void> {
  return transaction(async (tx) => {
    await lockVectors(tx, workspaceId);
    await tx.embedding.deleteMany({ where: { workspaceId, revision: { purged: true } } });
    for (const space of await tx.vectorSpace.findMany({ where: { workspaceId } }))
      await discardTable(tx, space);
  });
}
