// Searching a proposal as if it were live, inside its own transaction, where no agent can see it.
import { Prisma, type Reader, type Tx } from "@/lib/platform/db";
import { messageOf } from "@/lib/platform/errors";
import { log } from "@/lib/platform/log";
import { makeVectors, storeVectors } from "./vectors/embed-revisions";
import { servingSpace } from "./vectors/vector-space";
import { waitingRevisions } from "./vectors/waiting-revisions";
import { appendMissing, readableTable, writableTable } from "./write-index";

/** About five seconds of the local model. A larger proposal gets its vectors in the background, and is evaluated again. */
const EMBEDDED_AT_ONCE = 200;

export const readerIn =
  (tx: Tx): Reader =>
  <Row>(query: Prisma.Sql) =>
    tx.$queryRaw<Row[]>(query);

/** The two tables that say what is live are shadowed, so the statements are the very ones that serve agents. */
export function readerAsIfLive(tx: Tx, proposal: { id: string; versionId: string }): Reader {
  const kept = Prisma.sql`d.id, d."versionId", d.path, d."reviewedAt", d.deprecation, d."acceptedSuccessorIds"`;
  const shadows = Prisma.sql`
    WITH "Document" AS NOT MATERIALIZED (
      SELECT ${kept}, d."liveRevisionId", d."accessClassId" FROM "Document" d
      WHERE NOT EXISTS (SELECT FROM "ProposalChange" WHERE "proposalId" = ${proposal.id} AND "documentId" = d.id OFFSET 0)
      UNION ALL
      SELECT ${kept}, c."afterId", r."accessClassId" FROM "ProposalChange" c
      JOIN "Document" d ON d.id = c."documentId" JOIN "Revision" r ON r.id = c."afterId" WHERE c."proposalId" = ${proposal.id}
    ), "SourceVersion" AS NOT MATERIALIZED (
      SELECT id, "sourceId", name, deprecation, "createdAt", "liveRelease" + (id = ${proposal.versionId})::int AS "liveRelease"
      FROM "SourceVersion")`;
  return <Row>(query: Prisma.Sql) => tx.$queryRaw<Row[]>`${shadows} SELECT * FROM (${query}) AS answer`;
}

async function embedIfFew(tx: Tx, workspaceId: string, revisionIds: string[]): Promise<void> {
  const space = await servingSpace(workspaceId, readerIn(tx));
  if (!space || (await tx.vectorSpace.count({ where: { id: space.id, error: { not: null } } }))) return;
  const waiting = await waitingRevisions(tx, workspaceId, space.embedder, revisionIds);
  const passages = waiting.reduce((sum, revision) => sum + revision.passages, 0);
  if (passages === 0 || passages > EMBEDDED_AT_ONCE) return;
  const embedded = await makeVectors(
    tx,
    space,
    waiting.map(({ id }) => id),
  ).catch((error: unknown) =>
    log().warn(
      { reason: messageOf(error) },
      "a proposal cannot be embedded; it is evaluated by its keywords",
    ),
  );
  if (embedded && (await readableTable(space.table))) await storeVectors(tx, space, embedded);
}

export async function makeSearchable(tx: Tx, workspaceId: string, proposalId: string): Promise<void> {
  const changes = await tx.proposalChange.findMany({ where: { proposalId }, select: { afterId: true } });
  const revisionIds = changes.flatMap(({ afterId }) => afterId ?? []);
  await appendMissing(tx, await writableTable(tx, workspaceId), revisionIds);
  await embedIfFew(tx, workspaceId, revisionIds);
}
