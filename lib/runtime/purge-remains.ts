import { rm } from "node:fs/promises";
import path from "node:path";
import { sealEverything } from "@/lib/audit/chain/seal-events";
import { term } from "@/lib/audit/derived/terms";
import { linksMatching } from "@/lib/audit/find-links";
import { db } from "@/lib/platform/db";
import { reconcileIndexes, repairIndex } from "@/lib/search/maintain-index";
import { purgeVectors } from "@/lib/search/vectors/maintain-vectors";
import { clonesFolder } from "@/lib/sources/location/open-version";

/** A stored answer holds no text of its documents, but it does hold their titles and headings. */
async function forgetAnswers(workspaceId: string, sourceId: string): Promise<void> {
  const where = { purged: true, document: { version: { sourceId } } };
  const revisions = await db().revision.findMany({ where, select: { id: true } });
  await sealEverything(workspaceId);
  const links = linksMatching({ workspaceId, terms: [revisions.map(({ id }) => term("revision", id))] });
  await db()
    .$executeRaw`DELETE FROM "Answer" WHERE "eventId" = ANY(ARRAY(SELECT "eventId" FROM (${links}) AS l))`;
}

/** A check's output and a judge's words may quote what the agent was served. */
async function forgetTrials(workspaceId: string): Promise<void> {
  await db().$executeRaw`
    DELETE FROM "EvalResult" result USING "EvalRun" run WHERE run.id = result."runId" AND run."workspaceId" = ${workspaceId}
      AND run.kind = 'answers' AND EXISTS (
        SELECT FROM jsonb_path_query(result.calls, '$[*].documents[*].revision') AS served
        JOIN "Revision" r ON r.id = served #>> '{}' WHERE r.purged)`;
}

/** Removes a purged text from the disk. The index keeps deleted rows in its files, so it is built anew. */
export async function purgeRemains({
  workspaceId,
  sourceId,
}: {
  workspaceId: string;
  sourceId: string;
}): Promise<void> {
  for (const { id } of await db().sourceVersion.findMany({ where: { sourceId }, select: { id: true } }))
    await rm(path.join(clonesFolder(), id), { recursive: true, force: true, maxRetries: 3 });
  await forgetAnswers(workspaceId, sourceId);
  await forgetTrials(workspaceId);
  const workspace = await db().workspace.findUnique({ where: { id: workspaceId } });
  if (workspace?.indexTable) await repairIndex(workspaceId, workspace.indexTable);
  await purgeVectors(workspaceId);
  await reconcileIndexes();
}
