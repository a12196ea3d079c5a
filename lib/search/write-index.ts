import type { Table } from "@lancedb/lancedb";
import { inBatches } from "@/lib/platform/collections";
import { lock, transaction, type Tx } from "@/lib/platform/db";
import { log } from "@/lib/platform/log";
import type { PublishStep } from "@/lib/sources/publish-step";
import { indexedRevisions, loadPassages, mergeAppended, wantedRevisions } from "./index-rows";
import {
  buildKeywordIndexes,
  createKeywordTable,
  forgetTable,
  hasCurrentFormat,
  openTable,
} from "./index-store";
import { searchableText } from "./terms";
import { recordTraits } from "./traits";

const REVISIONS_PER_APPEND = 500;
/** Rows outside the text index are scanned by every search, so only a few may wait for a later merge. */
const MAX_UNMERGED_ROWS = 200;

/** One writer a workspace, on any node. Searches take no lock. */
export function lockIndex(tx: Tx, workspaceId: string): Promise<void> {
  return lock(tx, `index:${workspaceId}`);
}

/** All passages of a revision go in one append, so a revision is either in the index whole or not at all. */
export async function appendMissing(tx: Tx, table: Table, revisionIds: string[]): Promise<void> {
  for (const batch of inBatches(revisionIds, REVISIONS_PER_APPEND)) {
    await recordTraits(tx, batch);
    const present = await indexedRevisions(table, batch);
    const missing = batch.filter((id) => !present.has(id));
    if (missing.length === 0) continue;
    const rows = (await loadPassages(tx, missing)).map(({ row, ...passage }) => ({
      ...row,
      text: searchableText({ ...row, ...passage }),
    }));
    if (rows.length > 0) await table.add(rows);
  }
}

export async function rebuild(tx: Tx, workspaceId: string): Promise<Table> {
  const table = await createKeywordTable(workspaceId);
  await appendMissing(tx, table, await wantedRevisions(tx, workspaceId));
  await buildKeywordIndexes(table);
  await tx.workspace.update({ where: { id: workspaceId }, data: { indexTable: table.name } });
  return table;
}

/** Null if it is missing or broken. */
export async function readableTable(name: string): Promise<Table | null> {
  try {
    const table = await openTable(name);
    await table.countRows();
    return table;
  } catch (error) {
    forgetTable(name);
    log().warn({ reason: String(error) }, "the search index cannot be read; rebuilding it");
    return null;
  }
}

/** The workspace's table, locked for writing, and rebuilt from Postgres if it is missing, broken or of an older format. */
export async function writableTable(tx: Tx, workspaceId: string): Promise<Table> {
  await lockIndex(tx, workspaceId);
  const { indexTable } = await tx.workspace.findUniqueOrThrow({
    where: { id: workspaceId },
    select: { indexTable: true },
  });
  const table = indexTable && hasCurrentFormat(indexTable) ? await readableTable(indexTable) : null;
  return table ?? rebuild(tx, workspaceId);
}

export const indexStep: PublishStep = {
  async prepare(tx, workspaceId, revisionIds) {
    await appendMissing(tx, await writableTable(tx, workspaceId), revisionIds);
  },
  settle(workspaceId) {
    return transaction(async (tx) => {
      const table = await writableTable(tx, workspaceId);
      const { numUnindexedRows = 0, numIndexedRows = 0 } = (await table.indexStats("text_idx")) ?? {};
      if (numUnindexedRows > Math.min(MAX_UNMERGED_ROWS, numIndexedRows / 10)) await mergeAppended(table);
    });
  },
};
