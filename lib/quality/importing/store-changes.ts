import type { GitContext } from "@/lib/ingest/connectors/git/run-git";
import { inBatches } from "@/lib/platform/collections";
import { db, insertRows, transaction, type Tx } from "@/lib/platform/db";
import type { Repository } from "@/lib/platform/generated/client";
import { readHeading } from "../history/message";
import { listSteps, readBoundaries, readMembers, type Step } from "../history/read-commits";
import { type Extent, readExtents } from "../history/read-sizes";
import { lockChanges } from "../repositories/find-repository";

const STEPS_A_PAGE = 5000;
const STEPS_A_BATCH = 2000;
const FIRST_POSITION = 0;

export interface Plan {
  /** Oldest first. */
  steps: Step[];
  /** The position of the first step. Stored changes from there on are no longer on the branch. */
  position: number;
}

const isWanted = ({ at }: Step, { since }: Repository): boolean => since === null || at >= since;

/** Walks back from the head to the newest change that is stored. */
export async function planImport(git: GitContext, repository: Repository, head: string): Promise<Plan> {
  const steps: Step[] = [];
  let position = FIRST_POSITION;
  for (let from: string | null = head; from;) {
    // Most imports find only a few new changes.
    const page = await listSteps(git, from, steps.length === 0 ? 100 : STEPS_A_PAGE);
    const [stored] = await db().$queryRaw<{ sha: string; position: number }[]>`
      SELECT sha, position FROM "Change"
      WHERE "repositoryId" = ${repository.id} AND sha = ANY(${page.map(({ sha }) => sha)}::text[])
      ORDER BY position + 0 DESC LIMIT 1`;
    const known = page.findIndex(({ sha }) => sha === stored?.sha);
    steps.push(...(stored ? page.slice(0, known) : page));
    if (stored) position = stored.position + 1;
    from = stored || !page.some((step) => isWanted(step, repository)) ? null : (page.at(-1)?.parent ?? null);
  }
  const oldest = steps.findLastIndex((step) => isWanted(step, repository));
  return { steps: steps.slice(0, oldest + 1).reverse(), position };
}

/** Forgets the changes from a position on, and has what they reverted or blamed judged again. */
export async function forgetChanges(
  tx: Tx,
  repositoryId: string,
  position = FIRST_POSITION,
): Promise<number> {
  const last = await tx.change.findFirst({ where: { repositoryId, position: { gte: position } } });
  if (!last) return 0;
  await tx.$executeRaw`
    WITH gone AS (SELECT * FROM "Change" WHERE "repositoryId" = ${repositoryId} AND position >= ${position}),
    unlinked AS (
      UPDATE "Pull" SET linked = false
      WHERE "repositoryId" = ${repositoryId} AND number IN (SELECT "pullNumber" FROM gone))
    UPDATE "Change" SET stale = true WHERE "repositoryId" = ${repositoryId} AND position < ${position} AND (
      sha IN (SELECT "blamesSha" FROM gone) OR (SELECT bool_or(trace = 'failed') FROM gone)
      OR id IN (SELECT "targetId" FROM "Revert" WHERE "changeId" IN (SELECT id FROM gone)))`;
  return (await tx.change.deleteMany({ where: { repositoryId, position: { gte: position } } })).count;
}

/** Counting lines is most of an import's time, so two processes share it. */
async function readExtentsInHalves(git: GitContext, steps: Step[]): Promise<Map<string, Extent>> {
  const halves = [...inBatches(steps, Math.max(100, Math.ceil(steps.length / 2)))];
  return new Map(
    (await Promise.all(halves.map((half) => readExtents(git, half)))).flatMap((found) => [...found]),
  );
}

/** Each batch is stored by itself, so an import that is cut off goes on from there. */
export async function storeChanges(git: GitContext, repository: Repository, plan: Plan): Promise<void> {
  let done = 0;
  for (const batch of inBatches(plan.steps, STEPS_A_BATCH)) {
    const members = await readMembers(git, batch);
    const boundaries = await readBoundaries(git);
    // A boundary looks like a root, and would be counted as having added every file.
    const measurable = batch.filter((step) => isWanted(step, repository) && !boundaries.has(step.sha));
    const extents = await readExtentsInHalves(git, measurable);
    const rows = batch.flatMap((step, index) => {
      if (!isWanted(step, repository)) return [];
      const heading = readHeading(members.get(step.sha)?.[0]?.message ?? "");
      const place = { position: plan.position + done + index, isBoundary: boundaries.has(step.sha) };
      return { ...step, ...heading, ...place, paths: [], ...extents.get(step.sha) };
    });
    done += batch.length;

    const exists = await transaction(async (tx) => {
      if (!(await lockChanges(tx, repository.id))) return false;
      const stored = await tx.$queryRaw<{ id: number; sha: string }[]>`
        INSERT INTO "Change" ("repositoryId", sha, parent, position, at, title, number, branch, size, paths,
          "touchesTests", "isBoundary")
        SELECT ${repository.id}, sha, parent, position, at, title, number, branch, size, paths, "touchesTests", "isBoundary"
        FROM json_populate_recordset(NULL::"Change", ${JSON.stringify(rows)}::json) RETURNING id, sha`;
      const commits = stored.flatMap(({ id, sha }) =>
        (members.get(sha) ?? []).map((commit) => ({ ...commit, changeId: id, viaPull: false })),
      );
      for (const some of inBatches(commits, STEPS_A_BATCH)) await insertRows(tx, "ChangeCommit", some);
      await tx.repository.update({ where: { id: repository.id }, data: { done } });
      return true;
    });
    if (!exists) return;
  }
}
