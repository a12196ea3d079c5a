import { z } from "zod";
import { generateKeySecret, storedFormOf } from "@/lib/access/key-format";
import { type CommandContext, defineCommand } from "@/lib/commands/define-command";
import { lock, Prisma, toJson } from "@/lib/platform/db";
import { AppError } from "@/lib/platform/errors";
import type { EvalResult } from "@/lib/platform/generated/client";
import { idSchema, slugSchema } from "@/lib/platform/input";
import { maskText } from "@/lib/tools/mask-arguments";
import { TRIAL_PREFIX } from "@/lib/tools/authenticate-trial";
import { requireCover, toStoredCase } from "../case-access";
import type { Retrieved } from "../retrieval/score-case";
import { suiteTarget } from "../suites/find-suite";
import { type AnswerRecord, type Call, checkSchema } from "./answer-record";
import { guidingDocuments, placeBlame, readInOrder } from "./place-blame";

export const MAX_TRIAL_SECONDS = 4 * 3600;
const address = { id: idSchema, case: slugSchema };

/** Only whoever started a run works on it. */
async function openTrial(
  { tx, actor, workspace }: CommandContext,
  { id, case: name }: { id: string; case: string },
): Promise<EvalResult & { suite: string }> {
  await lock(tx, `evaluation:${id}`);
  const run = await tx.evalRun.findFirst({
    where: { id, workspaceId: workspace.id, kind: "answers", starterId: actor.id },
    include: { results: { where: { name } } },
  });
  if (!run) throw new AppError("run_not_found");
  const [result] = run.results;
  if (!result) throw new AppError("case_not_found");
  if (result.answer) throw new AppError("already_decided", "This case has its answer.");
  return { ...result, suite: run.suite };
}

const keyOf = ({ runId, name }: EvalResult): Prisma.EvalResultWhereUniqueInput => ({
  runId_name: { runId, name },
});

export const startTrial = defineCommand({
  name: "suite.start_trial",
  permission: "eval:run",
  input: z.strictObject({
    ...address,
    seconds: z.int().min(1).max(MAX_TRIAL_SECONDS).default(600).describe("How long the secret works."),
  }),
  async run(context, input) {
    const result = await openTrial(context, input);
    await requireCover(context.tx, context.actor, [toStoredCase(result)]);
    const secret = TRIAL_PREFIX + generateKeySecret().slice(4);
    const trialEndsAt = new Date(Date.now() + input.seconds * 1000);
    await context.tx.evalResult.update({
      where: keyOf(result),
      data: { trialHash: storedFormOf(secret).secretHash, trialEndsAt, calls: [] },
    });
    return {
      result: { secret },
      audit: { target: suiteTarget(result.suite), after: { run: input.id, ends: trialEndsAt } },
    };
  },
});

export const finishTrial = defineCommand({
  name: "suite.finish_trial",
  permission: "eval:run",
  input: z.strictObject({
    ...address,
    checks: z.array(checkSchema).min(1).max(250),
    seconds: z.number().min(0),
  }),
  async run(context, input) {
    const { tx } = context;
    const result = await openTrial(context, input);
    const { spec } = toStoredCase(result);
    const calls = result.calls as unknown as Call[];
    const checks = input.checks.map((check) => ({
      ...check,
      detail: check.detail && maskText(check.detail),
    }));
    if (spec.checks.read_in_order.length > 0)
      checks.push({ detail: undefined, ...readInOrder(spec.checks.read_in_order, calls) });

    const trial = { spec, calls, checks, retrieved: result.retrieved as unknown as Retrieved };
    const where = { id: { in: guidingDocuments(trial).map(({ revision }) => revision) } };
    const texts = new Map(
      (await tx.revision.findMany({ where, select: { id: true, text: true } })).map(({ id, text }) => [
        id,
        text,
      ]),
    );
    const passed = checks.every((check) => check.passed);
    const verdict = passed
      ? { blame: null, reason: null, documents: [] }
      : placeBlame(trial, (id) => texts.get(id) ?? "");
    const answer: AnswerRecord = { passed, checks, seconds: input.seconds, ...verdict };
    await tx.evalResult.update({
      where: keyOf(result),
      data: { answer: toJson(answer), trialHash: null, trialEndsAt: null },
    });
    if (!(await tx.evalResult.count({ where: { runId: input.id, answer: { equals: Prisma.DbNull } } })))
      await tx.evalRun.update({ where: { id: input.id }, data: { finishedAt: new Date() } });
    return {
      result: { passed, blame: answer.blame },
      audit: { target: suiteTarget(result.suite), after: { run: input.id, passed } },
    };
  },
});
