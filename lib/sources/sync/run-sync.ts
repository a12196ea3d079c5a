import { systemCaller } from "@/lib/access/principal";
import { runCommand } from "@/lib/commands/run-command";
import type { SkippedFile } from "@/lib/ingest/types";
import { inBatches } from "@/lib/platform/collections";
import { db, transaction } from "@/lib/platform/db";
import { AppError, isAppError, messageOf } from "@/lib/platform/errors";
import { log } from "@/lib/platform/log";
import { plural } from "@/lib/platform/text";
import { isPartlyLimited } from "../find-source";
import { openVersion } from "../location/open-version";
import type { PublishStep } from "../publish-step";
import { failSync, finishSync, loadSync, type SyncRecord } from "./finish-sync";
import { readSnapshot } from "./read-snapshot";
import { runningStates, type SyncState } from "./sync-state";

const PROGRESS_INTERVAL_MS = 250;
const PREPARE_BATCH = 500;

type Report = (state: SyncState, done: number, total: number) => Promise<void>;

function progressReporter(id: string, signal?: AbortSignal): Report {
  let last = { state: "", at: 0 };
  return async (state, done, total) => {
    signal?.throwIfAborted();
    if (state === last.state && Date.now() - last.at < PROGRESS_INTERVAL_MS) return;
    last = { state, at: Date.now() };
    await db().sync.updateMany({ where: { id, finishedAt: null }, data: { state, done, total } });
  };
}

/** All who manage a source see its errors, so a file is named only if everyone may read the source. */
function noDocuments({ location, source }: SyncRecord["version"], skipped: SkippedFile[]): AppError {
  const first = skipped.find((file) => file.heldBack) ?? skipped[0];
  const example = isPartlyLimited(source)
    ? "; the sync lists why to the source's readers."
    : `, such as ${first?.path}: ${first?.reason}`;
  const why = first ? `${plural(skipped.length, "file")} skipped${example}` : "It is empty.";
  return new AppError("no_documents", `No document could be read from ${location}. ${why}`);
}

async function sync(
  { id, version }: SyncRecord,
  steps: PublishStep[],
  report: Report,
  signal?: AbortSignal,
): Promise<void> {
  const { workspace } = version.source;
  // A failed report of progress is no reason to stop fetching, and the next step meets the same fault.
  const onProgress = (fetched: number): void => void report("fetching", fetched, 0).catch(() => undefined);
  const snapshot = await openVersion(workspace.id, version, { signal, onProgress });
  const reading = await readSnapshot(
    version,
    snapshot,
    (done) => report("reading", done, snapshot.files.length),
    signal,
  ).finally(() => snapshot.close());
  for (const files of inBatches(reading.skipped, 2000)) {
    await db().skippedFile.createMany({
      data: files.map((file) => ({ ...file, syncId: id })),
      skipDuplicates: true,
    });
  }
  if (reading.revisionIds.size === 0) throw noDocuments(version, reading.skipped);

  // Until Postgres has counted a large load, it plans as if the tables were still small.
  if (reading.newRevisionIds.length >= PREPARE_BATCH)
    await db().$executeRaw`ANALYZE "Document", "Revision", "Passage"`;

  let prepared = 0;
  for (const ids of inBatches(reading.newRevisionIds, PREPARE_BATCH)) {
    await report("indexing", prepared, reading.newRevisionIds.length);
    await transaction(async (tx) => {
      for (const step of steps) await step.prepare?.(tx, workspace.id, ids);
    });
    prepared += ids.length;
  }
  if (prepared > 0) for (const step of steps) await step.settle?.(workspace.id);

  await runCommand(finishSync(steps, reading, snapshot), systemCaller(workspace), { id });
}

/** Takes a sync to its end. Safe to run again after a crash: only its last step changes what is served. */
export async function runSync(id: string, steps: PublishStep[], signal?: AbortSignal): Promise<void> {
  await db().sync.updateMany({ where: { id, state: { in: runningStates } }, data: { state: "fetching" } });
  const record = await loadSync(db(), id);
  if (record?.state !== "fetching") return;
  try {
    await db().skippedFile.deleteMany({ where: { syncId: id } });
    await sync(record, steps, progressReporter(id, signal), signal);
  } catch (error) {
    // A shutdown is no failure: the job runs again at the next start.
    if (signal?.aborted) throw error;
    const sourceWasDeleted = !(await loadSync(db(), id));
    if (sourceWasDeleted) return;
    if (!isAppError(error)) log().error({ err: error, sync: id }, "sync failed");
    const code = isAppError(error) ? error.code : "internal";
    await runCommand(failSync, systemCaller(record.version.source.workspace), {
      id,
      code,
      message: messageOf(error),
    });
  }
}
