import type { Tx } from "@/lib/platform/db";
import type { Change, Pull } from "@/lib/platform/generated/client";
import { subjectOf } from "../history/message";
import type { Commit } from "../history/types";

type Landing = Pick<Change, "id" | "position">;

const isCopyOf = (copy: Pick<Commit, "message" | "authorEmail">, original: Commit): boolean =>
  subjectOf(copy.message) === subjectOf(original.message) && copy.authorEmail === original.authorEmail;

/** Each change that a pull request became, newest first, with those of its commits that went into it. */
async function changesOf(tx: Tx, pull: Pull, last: Landing): Promise<{ id: number; commits: Commit[] }[]> {
  const commits = pull.commits as unknown as Commit[];
  const written = commits.filter(({ isMerge }) => !isMerge).reverse();
  const whole = [{ id: last.id, commits }];
  if (written.length < 2) return whole;

  const landed = await tx.$queryRaw<(Commit & { id: number })[]>`
    SELECT c.id, m.message, m."authorEmail", m."isMerge"
    FROM "Change" c JOIN "ChangeCommit" m ON m."changeId" = c.id AND m.sha = c.sha
    WHERE c."repositoryId" = ${pull.repositoryId}
      AND c.position BETWEEN ${last.position - written.length + 1} AND ${last.position}
    ORDER BY c.position DESC`;
  const rebased: { id: number; commits: Commit[] }[] = [];
  for (const copy of landed) {
    // A rebase drops the commits that main already has, so not every one has a copy.
    const index = copy.isMerge ? -1 : written.findIndex((original) => isCopyOf(copy, original));
    if (index === -1) break;
    rebased.push({ id: copy.id, commits: written.splice(0, index + 1).slice(-1) });
  }
  return rebased.length > 1 ? rebased : whole;
}

/** Ties some pull requests to the changes that they became, and says how many. The rest went to other branches. */
export async function linkPulls(tx: Tx, repositoryId: string, limit: number): Promise<number> {
  // The number serves where the history was rewritten after the merge.
  const found = await tx.$queryRaw<(Pull & { last: Landing })[]>`
    SELECT p.*, json_build_object('id', c.id, 'position', c.position) AS last FROM "Pull" p, LATERAL (
      (SELECT id, position FROM "Change" WHERE "repositoryId" = p."repositoryId" AND sha = p.sha)
      UNION ALL
      (SELECT id, position FROM "Change" WHERE "repositoryId" = p."repositoryId" AND number = p.number
        AND at BETWEEN p."mergedAt" - interval '1 hour' AND p."mergedAt" + interval '1 hour')
      LIMIT 1) AS c
    WHERE p."repositoryId" = ${repositoryId} AND NOT p.linked LIMIT ${limit}`;

  for (const { last, ...pull } of found) {
    for (const { id, commits } of await changesOf(tx, pull, last)) {
      const data = { pullNumber: pull.number, endsPull: id === last.id, stale: true };
      await tx.change.update({ where: { id }, data, select: { id: true } });
      await tx.changeCommit.createMany({
        data: commits.map((commit) => ({ ...commit, changeId: id, viaPull: true })),
        skipDuplicates: true,
      });
    }
  }
  await tx.pull.updateMany({
    where: { repositoryId, number: { in: found.map(({ number }) => number) } },
    data: { linked: true },
  });
  return found.length;
}
