import { commitOf } from "@/lib/ingest/connectors/git/fetch-commit";
import type { GitContext } from "@/lib/ingest/connectors/git/run-git";
import { db } from "@/lib/platform/db";
import { isAppError } from "@/lib/platform/errors";
import type { Repository } from "@/lib/platform/generated/client";
import { listWaitingReports, locateReport } from "../coverage/locate-reports";
import { traceFixes } from "../defects/trace-fixes";
import { cacheOf, withHistory } from "../history/open-history";
import { judgeChanges } from "../judge/judge-changes";
import { queueWork, SLICE_MS } from "../repositories/queue-work";
import { cacheDirOf, reachRepository } from "../repositories/reach-repository";

/**
 * The clone, fetched again if this worker lacks it. Null while the repository is out of reach: its fixes then
 * wait for the next import, which also reports the cause.
 */
async function openClone(repository: Repository, signal: AbortSignal): Promise<GitContext | null> {
  const git = cacheOf({ cacheDir: cacheDirOf(repository), signal });
  const hasHead = async (): Promise<boolean> => (await commitOf(git, repository.head ?? "")) !== null;
  try {
    if (await hasHead()) return git;
    return (await withHistory(repository, await reachRepository(repository, signal), hasHead)) ? git : null;
  } catch (error) {
    if (isAppError(error)) return null;
    throw error;
  }
}

/** The work that follows an import, a report or a change of rules: verdicts, coverage, and tracing fixes. */
export async function settleChanges(id: string, signal: AbortSignal): Promise<void> {
  await judgeChanges(id, signal);
  const repository = await db().repository.findUnique({ where: { id } });
  const reports = await listWaitingReports(id);
  if (!repository?.head || (reports.length === 0 && !repository.untracedFrom)) return;
  const git = await openClone(repository, signal);
  if (!git) return;

  const deadline = Date.now() + SLICE_MS;
  for (const report of reports) if (Date.now() < deadline) await locateReport(git, id, report);
  if (reports.length > 0) await judgeChanges(id, signal);
  while (Date.now() < deadline) if (!(await traceFixes(git, id))) return;
  await queueWork(db(), "settle_changes", id);
}
