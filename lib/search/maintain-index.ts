import type { Table } from "@lancedb/lancedb";
import { db, transaction, type Tx } from "@/lib/platform/db";
import { deleteUnwanted, indexedRevisions, mergeAppended, revisionsOf, wantedRevisions } from "./index-rows";
import { dropTable, listTables } from "./index-store";
import { reconcileVectors, tidyVectors } from "./vectors/maintain-vectors";
import { lockVectors } from "./vectors/vector-space";
import { appendMissing, lockIndex, rebuild, writableTable } from "./write-index";

/** Runs `work` on the index of a workspace that still exists and has one. */
function withIndex(workspaceId: string, work: (tx: Tx, table: Table) => Promise<void>): Promise<void> {
  return transaction(async (tx) => {
    if (!(await tx.workspace.count({ where: { id: workspaceId, indexTable: { not: null } } }))) return;
    await work(tx, await writableTable(tx, workspaceId));
  });
}

/** Removes the rows that a decided proposal left unserved. The work follows the proposal's size. */
export async function tidyIndex(workspaceId: string, proposalId: string): Promise<void> {
  const candidates = await revisionsOf(db(), proposalId);
  await withIndex(workspaceId, async (tx, table) => {
    await deleteUnwanted(table, candidates, await wantedRevisions(tx, workspaceId, candidates));
    await mergeAppended(table);
  });
  await tidyVectors(workspaceId, candidates);
}

/** Replaces a table that a search could not read, unless that has happened already. */
export function repairIndex(workspaceId: string, brokenTable: string): Promise<void> {
  return transaction(async (tx) => {
    await lockIndex(tx, workspaceId);
    if (await tx.workspace.count({ where: { id: workspaceId, indexTable: brokenTable } }))
      await rebuild(tx, workspaceId);
  });
}

/** Brings every index in line with Postgres, and drops the tables that nothing names. */
export async function reconcileIndexes(): Promise<void> {
  for (const { id: workspaceId } of await db().workspace.findMany({ select: { id: true } })) {
    await withIndex(workspaceId, async (tx, table) => {
      const version = await table.version();
      const wanted = await wantedRevisions(tx, workspaceId);
      const present = await indexedRevisions(table);
      await appendMissing(
        tx,
        table,
        wanted.filter((id) => !present.has(id)),
      );
      // A running sync has rows that no proposal names yet.
      const syncing = await tx.sync.count({
        where: { state: "indexing", version: { source: { workspaceId } } },
      });
      if (!syncing) await deleteUnwanted(table, present, wanted);
      if ((await table.version()) !== version) await mergeAppended(table);
    });
    await reconcileVectors(workspaceId);
  }
  for (const { name, workspaceId } of await listTables()) {
    await transaction(async (tx) => {
      await lockIndex(tx, workspaceId);
      await lockVectors(tx, workspaceId);
      const named = [{ indexTable: name }, { vectorSpaces: { some: { table: name } } }];
      if (!(await tx.workspace.count({ where: { id: workspaceId, OR: named } }))) await dropTable(name);
    });
  }
}
