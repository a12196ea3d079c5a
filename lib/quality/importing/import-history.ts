import { z } from "zod";
import { systemCaller } from "@/lib/access/principal";
import { defineCommand } from "@/lib/commands/define-command";
import { runCommand } from "@/lib/commands/run-command";
import { storable } from "@/lib/ingest/formats/decode";
import { db, type Prisma, toJson, transaction } from "@/lib/platform/db";
import { toAppError } from "@/lib/platform/failure";
import { reaches } from "../history/objects";
import { type History, withHistory } from "../history/open-history";
import { listSteps } from "../history/read-commits";
import { type Guide, readHead } from "../history/read-head";
import { judgeChanges } from "../judge/judge-changes";
import {
  loadRepository,
  lockChanges,
  type RepositoryRecord,
  repositoryTarget,
} from "../repositories/find-repository";
import { queueWork } from "../repositories/queue-work";
import { reachRepository } from "../repositories/reach-repository";
import { forgetChanges, planImport, storeChanges } from "./store-changes";
import { storeNotes } from "./store-notes";

/** Fewer new changes than this leave the planner's statistics good enough. */
const MANY_CHANGES = 2000;

const outcomeSchema = z.object({
  id: z.string(),
  added: z.number().optional(),
  removed: z.number().optional(),
  head: z.string().optional(),
  code: z.string().optional(),
  message: z.string().optional(),
});

export const finishImport = defineCommand({
  name: "repo.import",
  permission: "repo:manage",
  input: outcomeSchema,
  async run({ tx }, { id, message = null, code = null, ...after }) {
    const repository = await lockChanges(tx, id);
    if (repository) {
      // If it is queued, another import was asked for meanwhile.
      const state = repository.state === "reading" ? (code ? "failed" : "ready") : undefined;
      await tx.repository.update({ where: { id }, data: { state, error: message, errorCode: code } });
      if (repository.forgeToken) await queueWork(tx, "import_pulls", id);
      if (!code) await queueWork(tx, "settle_changes", id);
    }
    const target = repositoryTarget(repository ?? { id, slug: id });
    return {
      result: null,
      audit: code ? { target, after: { error_code: code }, outcome: "failed" } : { target, after },
    };
  },
});

async function update(id: string, data: Prisma.RepositoryUpdateManyMutationInput): Promise<void> {
  await db().repository.updateMany({ where: { id }, data });
}

/** A shallow clone that has since been deepened has older changes to put in front. */
async function hasDeepened({ git }: History, repositoryId: string): Promise<boolean> {
  const oldest = await db().change.findFirst({ where: { repositoryId }, orderBy: { position: "asc" } });
  const steps = oldest?.isBoundary ? await listSteps(git, oldest.sha, 1).catch(() => []) : [];
  return Boolean(steps[0]?.parent);
}

async function readHistory(
  history: History,
  repository: RepositoryRecord,
  startedAt: Date,
  signal: AbortSignal,
): Promise<{ added: number; removed: number; head: string }> {
  const { git, head, isBranch, branch, notesHead } = history;
  const { id, startsOver } = repository;
  const isAnew = startsOver || (await hasDeepened(history, id));
  if (isAnew) {
    await transaction(async (tx) => {
      const current = await lockChanges(tx, id);
      await forgetChanges(tx, id);
      const stillOwed = current?.state === "queued" && current.startsOver;
      const data = { startsOver: stillOwed, observedUntil: null, rewrittenAt: null };
      await tx.repository.updateMany({ where: { id }, data });
    });
  }

  const plan = await planImport(git, repository, head);
  const removed = await transaction(async (tx) => {
    await lockChanges(tx, id);
    const lost = await forgetChanges(tx, id, plan.position);
    const rewritten =
      lost > 0
        ? {
            rewrittenAt: startedAt,
            rewrittenLost: lost,
            rewrittenByMerge: await reaches(git, head, repository.head ?? ""),
          }
        : {};
    await tx.repository.updateMany({
      where: { id },
      data: { ...rewritten, done: 0, total: plan.steps.length },
    });
    return lost;
  });
  await storeChanges(git, repository, plan);
  const unreadNotes = await storeNotes(history, repository);
  if (head !== repository.head || isAnew) {
    const found = await readHead(git, head, isAnew ? [] : (repository.guides as unknown as Guide[]));
    if (found) await update(id, { codeowners: found.codeowners, guides: toJson(found.guides) });
  }
  const isLarge = plan.steps.length >= MANY_CHANGES;
  if (isLarge) await db().$executeRaw`ANALYZE "Change", "ChangeCommit"`;
  await judgeChanges(id, signal);
  if (isLarge) await db().$executeRaw`ANALYZE "Change", "Verdict"`;

  const [newest] = await listSteps(git, head, 1);
  await update(id, {
    ...{ head, branch, readAt: new Date(), observedUntil: isBranch ? startedAt : newest?.at },
    ...{ unreadNotes, notesHead: unreadNotes === 0 ? notesHead : undefined },
  });
  return { added: plan.steps.length, removed, head };
}

/** A failure leaves what was read before as it is, and as old as it is. */
export async function importHistory(id: string, signal: AbortSignal): Promise<void> {
  await update(id, { state: "reading", done: 0, total: 0 });
  const repository = await loadRepository(db(), id);
  if (!repository) return;
  const caller = systemCaller(repository.workspace);
  const startedAt = new Date();
  let outcome: z.input<typeof outcomeSchema>;
  try {
    const options = await reachRepository(repository, signal);
    const read = await withHistory(repository, options, (history) =>
      readHistory(history, repository, startedAt, signal),
    );
    outcome = { id, ...read };
  } catch (thrown) {
    signal.throwIfAborted();
    const { code, message } = toAppError(thrown, caller.requestId);
    outcome = { id, code, message: storable(message) };
  }
  await runCommand(finishImport, caller, outcome);
}
