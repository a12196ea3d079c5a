import type { GitContext } from "@/lib/ingest/connectors/git/run-git";
import { db, transaction } from "@/lib/platform/db";
import { listFiles, unlessGitFails } from "../history/objects";
import { lockChanges } from "../repositories/find-repository";
import { locateFiles } from "./locate-files";
import { mergeLines, packLines, unpackLines } from "./pack-lines";
import type { CoverageReport } from "./types";

/** A report whose commit has been read, but whose paths are still as the CI machine saw them. */
export interface WaitingReport {
  sha: string;
  name: string;
}

export function listWaitingReports(repositoryId: string): Promise<WaitingReport[]> {
  return db().$queryRaw`
    SELECT r.sha, r.name FROM "Coverage" r JOIN "Change" c USING ("repositoryId", sha)
    WHERE r."repositoryId" = ${repositoryId} AND r.located IS NULL ORDER BY c.position`;
}

export async function locateReport(
  git: GitContext,
  repositoryId: string,
  waiting: WaitingReport,
): Promise<void> {
  const tree = (await unlessGitFails(listFiles(git, waiting.sha))) ?? new Map<string, string>();
  await transaction(async (tx) => {
    await lockChanges(tx, repositoryId);
    const where = { repositoryId, ...waiting, located: null };
    const report = await tx.coverage.findFirst({ where });
    if (!report) return;
    const reported = unpackLines(report.lines);
    const paths = locateFiles([...reported.keys()], [...tree.keys()], report.reportPath ?? undefined);
    const files: CoverageReport["files"] = new Map();
    for (const [given, path] of paths)
      mergeLines(files, path, reported.get(given) ?? new Map<number, boolean>());
    const lines = files.size > 0 ? packLines(files) : undefined;
    await tx.coverage.updateMany({ where, data: { lines, located: paths.size } });
    await tx.$executeRaw`
      UPDATE "Change" SET stale = true WHERE "repositoryId" = ${repositoryId} AND position IN (
        SELECT unnest(ARRAY[position, position + 1]) FROM "Change"
        WHERE "repositoryId" = ${repositoryId} AND sha = ${waiting.sha})`;
  });
}
