import type { Tx } from "@/lib/platform/db";

/** Ties waiting reports to their changes. A hash that starts two commits ties to neither. */
export async function linkReports(tx: Tx, repositoryId: string): Promise<void> {
  await tx.$executeRaw`
    WITH found AS (
      SELECT r.key, r.pull, coalesce(
        (SELECT CASE WHEN count(DISTINCT m.sha) = 1 THEN (array_agg(c.id ORDER BY m."viaPull", c.position))[1] END
          FROM (SELECT * FROM "ChangeCommit" WHERE sha >= r.commit AND sha < r.commit || 'g' OFFSET 0) AS m
          JOIN "Change" c ON c.id = m."changeId" WHERE c."repositoryId" = r."repositoryId"),
        (SELECT id FROM "Change" WHERE "repositoryId" = r."repositoryId" AND "pullNumber" = r.pull AND "endsPull" LIMIT 1),
        (SELECT max(id + 0) FROM "Change" WHERE "repositoryId" = r."repositoryId" AND number = r.pull)) AS id
      FROM "ChangeReport" r WHERE r."repositoryId" = ${repositoryId} AND r."changeId" IS NULL),
    linked AS (
      UPDATE "ChangeReport" r SET "changeId" = found.id FROM found
      WHERE r."repositoryId" = ${repositoryId} AND r.key = found.key AND found.id IS NOT NULL
      RETURNING r."changeId", r.pull)
    UPDATE "Change" SET stale = true WHERE id IN (
      SELECT "changeId" FROM linked UNION
      SELECT c.id FROM linked JOIN "Change" c ON c."repositoryId" = ${repositoryId} AND c."pullNumber" = linked.pull)`;
}
