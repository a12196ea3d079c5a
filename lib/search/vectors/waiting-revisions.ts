import { Prisma, type Tx } from "@/lib/platform/db";
import type { Embedder } from "../embeddings/embedder";
import { wantedIn } from "../index-rows";

/** Every label on revision `r` is allowed out: its source's, its paths', its own, and its document's today. */
const allowedOut = Prisma.sql`NOT EXISTS (
  SELECT FROM "Label" l WHERE l."workspaceId" = s."workspaceId" AND NOT l."allowedOut" AND (l.id = s."labelId"
    OR EXISTS (SELECT FROM "_classLabel" WHERE "B" = l.id AND "A" IN (r."accessClassId", d."accessClassId"))
    OR EXISTS (SELECT FROM "PathRule" rule WHERE rule."labelId" = l.id AND rule."sourceId" = s.id
      AND (d.path || '/') ^@ concat_ws('/', nullif(rule.path, ''), ''))))`;

export const maySee = ({ isRemote }: Embedder): Prisma.Sql => (isRemote ? allowedOut : Prisma.sql`true`);

export const hasVectors = (workspaceId: string, { model }: Embedder): Prisma.Sql => Prisma.sql`EXISTS (
  SELECT FROM "EmbeddedRevision" WHERE "revisionId" = r.id
    AND "spaceId" = (SELECT id FROM "VectorSpace" WHERE "workspaceId" = ${workspaceId} AND model = ${model}))`;

export interface WaitingRevision {
  id: string;
  passages: number;
}

/** Those that lack vectors and may be shown to the model, newest first: a fresh change overtakes a backlog. */
export function waitingRevisions(
  tx: Tx,
  workspaceId: string,
  embedder: Embedder,
  among: string[] | null = null,
): Promise<WaitingRevision[]> {
  return tx.$queryRaw`
    SELECT id, (SELECT count(*)::int FROM "Passage" WHERE "revisionId" = waiting.id) AS passages FROM (
      SELECT r.id FROM ${wantedIn(workspaceId)} AND (${among}::text[] IS NULL OR r.id = ANY(${among}::text[]))
        AND NOT r.withdrawn AND NOT ${hasVectors(workspaceId, embedder)} AND ${maySee(embedder)}
      ORDER BY r."createdAt" DESC LIMIT 2000) AS waiting`;
}

/** Whole revisions, about `size` passages at a time. */
export function* inPassageBatches(revisions: WaitingRevision[], size: number): Generator<string[]> {
  let [batch, passages]: [string[], number] = [[], 0];
  for (const revision of revisions) {
    batch.push(revision.id);
    passages += revision.passages;
    if (passages < size) continue;
    yield batch;
    [batch, passages] = [[], 0];
  }
  if (batch.length > 0) yield batch;
}
