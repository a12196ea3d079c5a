import { systemCaller } from "@/lib/access/principal";
import { runCommand } from "@/lib/commands/run-command";
import { db, transaction } from "@/lib/platform/db";
import { queueImport } from "../repositories/queue-work";
import { finishImport } from "./import-history";

/** Queues the repositories whose interval has passed, and ends the imports whose job was given up on. */
export async function scheduleImports(now = new Date()): Promise<void> {
  const abandoned = await db().$queryRaw<{ repositoryId: string; id: string; slug: string }[]>`
    SELECT r.id AS "repositoryId", w.id, w.slug FROM "Repository" r JOIN "Workspace" w ON w.id = r."workspaceId"
    WHERE r.state = 'reading' AND NOT EXISTS (
      SELECT FROM graphile_worker.jobs j WHERE j.queue_name = 'repository:' || r.id
        AND j.task_identifier = 'import_history' AND (j.locked_at IS NOT NULL OR j.attempts < j.max_attempts))`;
  for (const { repositoryId, ...workspace } of abandoned) {
    const message = "The worker stopped during every attempt at this import. The server's log may say why.";
    await runCommand(finishImport, systemCaller(workspace), { id: repositoryId, code: "internal", message });
  }

  const due = await db().$queryRaw<{ id: string }[]>`
    SELECT id FROM "Repository" WHERE "syncEveryHours" > 0 AND state IN ('ready', 'failed')
      AND "requestedAt" <= ${now}::timestamptz - make_interval(hours => "syncEveryHours")`;
  for (const { id } of due) await transaction((tx) => queueImport(tx, id));
}
