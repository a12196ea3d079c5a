import { z } from "zod";
import { type Caller, requirePermission } from "@/lib/access/principal";
import { catchUp } from "@/lib/audit/chain/seal-events";
import { documentTerm } from "@/lib/audit/derived/terms";
import { jsonRows, linkedEvent } from "@/lib/audit/event-sql";
import { linksMatching } from "@/lib/audit/find-links";
import { type RunView, viewOfRun } from "@/lib/audit/list-runs";
import { recordEvent } from "@/lib/audit/record-event";
import { db, Prisma } from "@/lib/platform/db";
import { idSchema, slugSchema } from "@/lib/platform/input";
import { documentPathSchema } from "@/lib/sources/source-fields";
import { gapsOf, requireKnown } from "./recall-gaps";

export const recallShape = {
  source: slugSchema,
  path: documentPathSchema,
  revision: idSchema.optional().describe("Default: every revision."),
  runs: z.coerce
    .number()
    .int()
    .min(0)
    .max(10_000)
    .default(100)
    .describe("How many runs to list, the latest first."),
};

interface Received {
  times: number;
  first_at: string;
  last_at: string;
}

export interface RecalledRevision extends Received {
  revision: string;
  version: string;
  /** The release that brought it. Null if none did, or once its source is deleted. */
  release: number | null;
  state: "live" | "unpublished" | "replaced" | "rolled_back" | "withdrawn" | "purged" | "deleted";
}

export interface Recipient extends Received {
  id: string;
  name: string;
  type: "key" | "person";
  /** The person or team that answers for a key. */
  owner: string | null;
}

export interface Recall {
  source: string;
  path: string;
  /** All that anyone received, whichever one was asked about. */
  revisions: RecalledRevision[];
  recipients: Recipient[];
  runs: RunView[];
  total_runs: number;
  /** Why the lists may be short. */
  gaps: string[];
}

const received = Prisma.sql`count(*) AS times, min(at) AS first_at, max(at) AS last_at`;

const stateOfRevision = Prisma.sql`
  CASE WHEN r.id IS NULL THEN 'deleted' WHEN r.purged THEN 'purged' WHEN r.withdrawn THEN 'withdrawn'
    WHEN EXISTS (SELECT FROM "Document" WHERE "liveRevisionId" = r.id) THEN 'live'
    WHEN EXISTS (SELECT FROM "ProposalChange" c JOIN "Proposal" p ON p.id = c."proposalId"
      WHERE c."beforeId" = r.id AND p.kind = 'rollback' AND p.state = 'approved') THEN 'rolled_back'
    WHEN NOT EXISTS (SELECT FROM "ProposalChange" JOIN "Release" USING ("proposalId") WHERE "afterId" = r.id)
      THEN 'unpublished'
    ELSE 'replaced' END`;

/** Who received a document, from the trail alone, so it works after a purge too. */
export async function recallDocument(
  caller: Caller,
  { source, path, revision, runs: limit }: z.output<z.ZodObject<typeof recallShape>>,
): Promise<Recall> {
  requirePermission(caller.principal, "audit:inspect");
  const workspaceId = caller.principal.workspace.id;
  await catchUp(workspaceId);
  const links = linksMatching({ workspaceId, terms: [[documentTerm({ source, path })]] });
  const [found] = await jsonRows<
    Pick<Recall, "revisions" | "recipients" | "total_runs"> & { run_ids: string[] }
  >(
    db(),
    Prisma.sql`
      WITH served AS (
        SELECT e.at, e."actorId", e."actorName", l."runId", document->>'revision' AS revision, document->>'version' AS version
        FROM (${links}) AS l, ${linkedEvent}, jsonb_array_elements(e.details->'documents') AS document
        WHERE document->>'source' = ${source} AND document->>'path' = ${path} AND document->>'revision' IS NOT NULL),
      chosen AS (SELECT * FROM served WHERE revision = coalesce(${revision ?? null}::text, revision)),
      runs AS (SELECT "runId", max(at) AS last FROM chosen WHERE "runId" IS NOT NULL GROUP BY 1)
      SELECT
        (SELECT coalesce(json_agg(each ORDER BY last_at DESC), '[]') FROM (
          SELECT sums.*, ${stateOfRevision} AS state,
            (SELECT min(number) FROM "ProposalChange" JOIN "Release" USING ("proposalId") WHERE "afterId" = r.id) AS release
          FROM (SELECT revision, version, ${received} FROM served GROUP BY 1, 2) AS sums
          LEFT JOIN "Revision" r ON r.id = sums.revision) AS each) AS revisions,
        (SELECT coalesce(json_agg(each ORDER BY last_at DESC), '[]') FROM (
          SELECT sums.*, CASE WHEN k.id IS NULL THEN 'person' ELSE 'key' END AS type, coalesce(u.name, g.name) AS owner
          FROM (SELECT "actorId" AS id, max("actorName") AS name, ${received} FROM chosen GROUP BY 1) AS sums
          LEFT JOIN "ApiKey" k ON k.id = sums.id LEFT JOIN "User" u ON u.id = k."ownerId"
          LEFT JOIN "Group" g ON g.id = k."teamId") AS each) AS recipients,
        ARRAY(SELECT "runId" FROM runs ORDER BY last DESC LIMIT ${limit}) AS run_ids,
        (SELECT count(*) FROM runs) AS total_runs`,
  );
  const { revisions = [], recipients = [], run_ids = [], total_runs = 0 } = found ?? {};
  const asked = { workspaceId, source, path, revision };
  await requireKnown(
    asked,
    revisions.map((each) => each.revision),
  );
  const runs = await db().run.findMany({
    where: { workspaceId, id: { in: run_ids } },
    orderBy: { lastAt: "desc" },
  });
  const details = { arguments: { source, path, revision } };
  await recordEvent(caller, { kind: "read", action: "audit.recall", outcome: "allowed", details });
  return {
    source,
    path,
    revisions,
    recipients,
    runs: runs.map(viewOfRun),
    total_runs,
    gaps: await gapsOf(asked),
  };
}
