import { Prisma, type Tx } from "@/lib/platform/db";
import type { Change } from "@/lib/platform/generated/client";
import { DAY_MS } from "@/lib/platform/time-zones";
import { REPORT_LEEWAY_HOURS, REVERT_WINDOW_DAYS, type Rules } from "../rules/rules";

export const REPORT_LEEWAY = Prisma.raw(`interval '${REPORT_LEEWAY_HOURS} hours'`);

export type Fix = Pick<Change, "at" | "trace" | "blamesSha">;

/** The changes that fixes blame, and all that an untraceable one might have. */
async function touchedBy(tx: Tx, repositoryId: string, fixes: Fix[], windowMs: number): Promise<number[]> {
  const shas = fixes.flatMap(({ blamesSha }) => blamesSha ?? []);
  const blamed = await tx.change.findMany({
    where: { repositoryId, sha: { in: shas } },
    select: { id: true },
  });
  const times = fixes.flatMap(({ trace, at }) => (trace === "failed" ? at.getTime() : []));
  if (times.length === 0) return blamed.map(({ id }) => id);
  const at = { gte: new Date(Math.min(...times) - windowMs), lte: new Date(Math.max(...times)) };
  const near = await tx.verdict.findMany({ where: { repositoryId, at }, select: { changeId: true } });
  return [...blamed.map(({ id }) => id), ...near.map(({ changeId }) => changeId)];
}

/**
 * Says of each change whether it was reverted, blamed or reported within the window. Where a fix of the same
 * files could not be traced, a defect is unknown even if another fix found one: keeping only the hits would
 * raise the rate.
 */
export async function updateOutcomes(
  tx: Tx,
  repositoryId: string,
  rules: Rules,
  { ids = [], fixes = [] }: { ids?: number[]; fixes?: Fix[] },
): Promise<void> {
  const windowMs = rules.defect_window_days * DAY_MS;
  const all = [...ids, ...(await touchedBy(tx, repositoryId, fixes, windowMs))];
  await tx.$executeRaw`
    UPDATE "Verdict" v SET reverted = o.reverted, defect = o.defect, reported = o.reported FROM (
      SELECT c.id,
        EXISTS (SELECT FROM "Revert" r JOIN "Change" undoer ON undoer.id = r."changeId"
          WHERE r."targetId" = c.id AND undoer.at <= c.at + make_interval(secs => ${(REVERT_WINDOW_DAYS * DAY_MS) / 1000})) AS reverted,
        CASE WHEN NOT c."isBoundary" AND NOT EXISTS (
          SELECT FROM "Change" f WHERE f."repositoryId" = c."repositoryId" AND f.trace = 'failed'
            AND f.at BETWEEN c.at AND closes AND f.position + 0 > c.position
            AND (f.paths && c.paths OR f."touchesTests" IS NULL OR c."touchesTests" IS NULL))
        THEN (SELECT count(*) > 0 FROM (SELECT * FROM "Change" WHERE "blamesSha" = c.sha OFFSET 0) AS f
          WHERE f."repositoryId" = c."repositoryId" AND f.at <= closes) END AS defect,
        EXISTS (SELECT FROM "ChangeReport" r
          WHERE r."changeId" = c.id AND r.kind <> 'tag' AND (r.at IS NULL OR r.at BETWEEN c.at - ${REPORT_LEEWAY} AND closes)) AS reported
      FROM "Change" c, LATERAL (SELECT c.at + make_interval(secs => ${windowMs / 1000}) AS closes) AS w
      WHERE c.id = ANY(${all}::int[]) OFFSET 0) AS o
    WHERE v."changeId" = o.id AND v."changeId" = ANY(${all}::int[])
      AND (v.reverted, v.defect, v.reported) IS DISTINCT FROM (o.reverted, o.defect, o.reported)`;
}
