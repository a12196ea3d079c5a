import type { Tx } from "@/lib/platform/db";
import type { Change, ChangeCommit, ChangeReport, Correction, Pull } from "@/lib/platform/generated/client";
import type { Marked } from "./classify";

/** All that a verdict rests on. */
export interface Facts extends Marked {
  change: Change;
  commits: ChangeCommit[];
  pull: Omit<Pull, "commits"> | null;
  correction: Correction | null;
}

function grouped<Row, Key>(rows: Row[], keyOf: (row: Row) => Key): Map<Key, Row[]> {
  const groups = new Map<Key, Row[]>();
  for (const row of rows) {
    const group = groups.get(keyOf(row));
    if (group) group.push(row);
    else groups.set(keyOf(row), [row]);
  }
  return groups;
}

export async function loadFacts(
  tx: Tx,
  { id: repositoryId, workspaceId }: { id: string; workspaceId: string },
  changes: Change[],
): Promise<Facts[]> {
  const ids = changes.map(({ id }) => id);
  const numbers = changes.flatMap(({ pullNumber }) => pullNumber ?? []);
  const commits = await tx.$queryRaw<ChangeCommit[]>`
    SELECT * FROM "ChangeCommit" WHERE "changeId" = ANY(${ids}::int[])`;
  const notes = await tx.$queryRaw<Marked["notes"]>`
    SELECT sha, agents FROM "CommitNote"
    WHERE "repositoryId" = ${repositoryId} AND sha = ANY(${commits.map(({ sha }) => sha)}::text[])`;
  const tags = await tx.$queryRaw<ChangeReport[]>`
    SELECT * FROM "ChangeReport" WHERE "repositoryId" = ${repositoryId} AND kind = 'tag' AND "changeId" = ANY(ARRAY(
      SELECT unnest(${ids}::int[]) UNION
      SELECT id FROM "Change" WHERE "repositoryId" = ${repositoryId} AND "pullNumber" = ANY(${numbers}::int[])))`;
  const pulls = await tx.pull.findMany({
    where: { repositoryId, number: { in: numbers } },
    omit: { commits: true },
  });
  const corrections = await tx.$queryRaw<Correction[]>`
    SELECT * FROM "Correction" WHERE "workspaceId" = ${workspaceId} AND sha = ANY(${commits.map(({ sha }) => sha)}::text[])`;

  const commitsOf = grouped(commits, ({ changeId }) => changeId);
  const notesOf = grouped(notes, ({ sha }) => sha);
  const tagsOf = grouped(tags, ({ changeId }) => changeId);
  const tagsOfPull = grouped(tags, ({ pull, commit }) => (commit ? undefined : (pull ?? undefined)));
  const pullOf = new Map(pulls.map((pull) => [pull.number, pull]));
  const correctionOf = new Map(corrections.map((correction) => [correction.sha, correction]));
  return changes.map((change) => {
    const own = commitsOf.get(change.id) ?? [];
    const ofPull = change.pullNumber === null ? undefined : tagsOfPull.get(change.pullNumber);
    return {
      change,
      commits: own,
      notes: own.flatMap(({ sha }) => notesOf.get(sha) ?? []),
      tags: [...new Set([...(tagsOf.get(change.id) ?? []), ...(ofPull ?? [])])],
      corrected: own.flatMap(({ sha }) => (sha === change.sha ? [] : (correctionOf.get(sha) ?? []))),
      pull: pullOf.get(change.pullNumber ?? 0) ?? null,
      correction: correctionOf.get(change.sha) ?? null,
    };
  });
}
