import { systemCaller } from "@/lib/access/principal";
import { runCommand } from "@/lib/commands/run-command";
import { db } from "@/lib/platform/db";
import { log } from "@/lib/platform/log";
import { runSuite } from "./run-suite";

export async function runDueSuites(signal?: AbortSignal): Promise<void> {
  // Five minutes early, or each run would slip to the schedule's next turn.
  const due = await db().$queryRaw<{ id: string; slug: string; suite: string }[]>`
    SELECT w.id, w.slug, s.name AS suite FROM "EvalSuite" s JOIN "Workspace" w ON w.id = s."workspaceId"
    WHERE s."everyHours" > 0 AND EXISTS (SELECT FROM "EvalCase" WHERE "suiteId" = s.id) AND NOT EXISTS (
      SELECT FROM "EvalRun" WHERE "workspaceId" = w.id AND suite = s.name AND saved AND kind = 'retrieval' AND "proposalId" IS NULL
        AND "createdAt" > ${new Date()}::timestamptz - make_interval(hours => s."everyHours", mins => -5))`;
  for (const { suite, ...workspace } of due) {
    signal?.throwIfAborted();
    await runCommand(runSuite, systemCaller(workspace, "The schedule"), { suite }).catch((error: unknown) =>
      log().warn({ err: error, suite }, "a scheduled evaluation failed to run"),
    );
  }
}
