import { type GitContext, GitFailure } from "@/lib/ingest/connectors/git/run-git";
import { db, transaction } from "@/lib/platform/db";
import { isAppError } from "@/lib/platform/errors";
import type { Change } from "@/lib/platform/generated/client";
import { noteHorizons } from "../judge/judge-changes";
import { updateOutcomes } from "../judge/update-outcomes";
import { lockChanges } from "../repositories/find-repository";
import { loadRules } from "../rules/load-rules";
import { findSuspects, type Suspect } from "./blame-fix";

const FIXES_A_BATCH = 40;
const AT_ONCE = 2;

interface Traced {
  id: number;
  at: Date;
  trace: "done" | "failed";
  blamesSha: string | null;
  blamedLine: Omit<Suspect, "sha"> | null;
}

/** A suspect that is not stored is older than the repository's first day, and so than any that is. */
async function latestOf(repositoryId: string, suspects: Suspect[]): Promise<Suspect | undefined> {
  if (suspects.length < 2) return suspects[0];
  const [latest] = await db().$queryRaw<{ sha: string }[]>`
    SELECT sha FROM "Change" WHERE "repositoryId" = ${repositoryId}
      AND sha = ANY(${suspects.map(({ sha }) => sha)}::text[]) ORDER BY position + 0 DESC LIMIT 1`;
  return suspects.find(({ sha }) => sha === latest?.sha) ?? suspects[0];
}

async function traceFix(git: GitContext, { id, at, sha, parent, repositoryId }: Change): Promise<Traced> {
  const nothing = { id, at, blamesSha: null, blamedLine: null };
  try {
    const suspect = await latestOf(repositoryId, parent ? await findSuspects(git, sha, parent) : []);
    if (!suspect) return { ...nothing, trace: "done" };
    const { sha: blamesSha, ...blamedLine } = suspect;
    return { id, at, trace: "done", blamesSha, blamedLine };
  } catch (error) {
    // The second is the time limit.
    if (error instanceof GitFailure || isAppError(error)) return { ...nothing, trace: "failed" };
    throw error;
  }
}

/** Traces some waiting fixes, the newest first, since the dashboard opens on those. False if none waited. */
export async function traceFixes(git: GitContext, repositoryId: string): Promise<boolean> {
  const waiting = await db().change.findMany({
    where: { repositoryId, trace: "waiting" },
    orderBy: { at: "desc" },
    take: FIXES_A_BATCH,
  });
  if (waiting.length === 0) return false;
  const fixes: Traced[] = [];
  const queue = waiting.values();
  await Promise.all(
    Array.from({ length: AT_ONCE }, async () => {
      for (const fix of queue) fixes.push(await traceFix(git, fix));
    }),
  );

  await transaction(async (tx) => {
    const repository = await lockChanges(tx, repositoryId);
    if (!repository) return;
    await tx.$executeRaw`
      UPDATE "Change" c SET trace = u.trace, "blamesSha" = u."blamesSha", "blamedLine" = u."blamedLine"
      FROM json_populate_recordset(NULL::"Change", ${JSON.stringify(fixes)}::json) AS u
      WHERE c.id = u.id AND c.id = ANY(${fixes.map(({ id }) => id)}::int[]) AND c.trace IS NOT NULL`;
    await updateOutcomes(tx, repositoryId, await loadRules(repository.workspaceId, tx), { fixes });
    await noteHorizons(tx, repositoryId);
  });
  return true;
}
