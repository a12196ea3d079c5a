// What the keyword table and the vector tables share.
import type { Table } from "@lancedb/lancedb";
import type { Table as ArrowTable } from "apache-arrow";
import type { FrontMatter } from "@/lib/ingest/types";
import { inBatches } from "@/lib/platform/collections";
import { Prisma, type Tx } from "@/lib/platform/db";
import { facetsOf } from "./filters";
import { type IndexRow, isOneOf } from "./index-store";

export interface Hit {
  revisionId: string;
  ordinal: number;
  score: number;
}

export interface IndexedPassage {
  row: IndexRow;
  title: string;
  headings: string[];
  text: string;
}

const KEEP_OLD_VERSIONS_MS = 10 * 60_000;

/** The revisions `r` that belong in the index: the live ones, and those that wait for approval. */
export function wantedIn(workspaceId: string): Prisma.Sql {
  return Prisma.sql`
    "Revision" r JOIN "Document" d ON d.id = r."documentId"
    JOIN "SourceVersion" v ON v.id = d."versionId" JOIN "Source" s ON s.id = v."sourceId"
    WHERE s."workspaceId" = ${workspaceId} AND (d."liveRevisionId" = r.id OR EXISTS (
      SELECT FROM "ProposalChange" c JOIN "Proposal" p ON p.id = c."proposalId"
      WHERE c."afterId" = r.id AND p.state = 'pending'))`;
}

export async function wantedRevisions(
  tx: Tx,
  workspaceId: string,
  among: string[] | null = null,
): Promise<string[]> {
  const rows = await tx.$queryRaw<{ id: string }[]>`
    SELECT r.id FROM ${wantedIn(workspaceId)} AND (${among}::text[] IS NULL OR r.id = ANY(${among}::text[]))`;
  return rows.map((row) => row.id);
}

export async function loadPassages(tx: Tx, revisionIds: string[]): Promise<IndexedPassage[]> {
  type Loaded = Omit<IndexRow, "facets"> & Omit<IndexedPassage, "row"> & { frontMatter: FrontMatter };
  const passages = await tx.$queryRaw<Loaded[]>`
    SELECT r.id AS revision_id, p.ordinal, d."versionId" AS version_id, r."accessClassId" AS access_class,
      d.path, r.title, r."frontMatter", p.headings, p.text
    FROM "Revision" r JOIN "Document" d ON d.id = r."documentId" JOIN "Passage" p ON p."revisionId" = r.id
    WHERE r.id = ANY(${revisionIds})`;
  return passages.map(({ title, headings, text, frontMatter, ...row }) => ({
    row: { ...row, facets: facetsOf(frontMatter) },
    title,
    headings,
    text,
  }));
}

export async function indexedRevisions(table: Table, among?: string[]): Promise<Set<string>> {
  const filter = among ? `${isOneOf("revision_id", among)} AND ordinal = 0` : "ordinal = 0";
  const rows = (await table.query().where(filter).select(["revision_id"]).toArray()) as Pick<
    IndexRow,
    "revision_id"
  >[];
  return new Set(rows.map((row) => row.revision_id));
}

/** Returns the candidates that were not wanted. */
export async function deleteUnwanted(
  table: Table,
  candidates: Iterable<string>,
  wanted: string[],
): Promise<string[]> {
  const keep = new Set(wanted);
  const dead = [...candidates].filter((id) => !keep.has(id));
  for (const ids of inBatches(dead, 5000)) await table.delete(isOneOf("revision_id", ids));
  return dead;
}

/** Folds appended rows into the indexes, and frees the space of deleted ones. */
export async function mergeAppended(table: Table): Promise<void> {
  await table.optimize({ cleanupOlderThan: new Date(Date.now() - KEEP_OLD_VERSIONS_MS) });
}

export function hitsOf(found: ArrowTable, scoreColumn: string): Hit[] {
  const [revisionIds, ordinals, scores] = ["revision_id", "ordinal", scoreColumn].map((column) =>
    found.getChild(column),
  );
  return Array.from({ length: found.numRows }, (_, row) => ({
    revisionId: revisionIds?.get(row) as string,
    ordinal: ordinals?.get(row) as number,
    score: scores?.get(row) as number,
  }));
}

/** The revisions that a proposal took away or brought. */
export async function revisionsOf(tx: Tx, proposalId: string): Promise<string[]> {
  const changes = await tx.proposalChange.findMany({
    where: { proposalId },
    select: { beforeId: true, afterId: true },
  });
  return changes.flatMap((change) => [change.beforeId, change.afterId]).filter((id) => id !== null);
}
