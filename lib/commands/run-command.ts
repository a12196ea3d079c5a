import { z } from "zod";
import { type Caller, isOperatorKey, requirePermission } from "@/lib/access/principal";
import { noteUse, scopeUses } from "@/lib/access/uses";
import { describeFailure, type EventTarget, recordEvent } from "@/lib/audit/record-event";
import { hashOf } from "@/lib/platform/crypto";
import { toJson, transaction, type Tx } from "@/lib/platform/db";
import { toAppError } from "@/lib/platform/failure";
import { parseInput, slugSchema } from "@/lib/platform/input";
import { log } from "@/lib/platform/log";
import { traced } from "@/lib/platform/tracing";
import type { Command, CommandAudit, CommandContext, Held, HoldReview } from "./define-command";
import { recordedInput } from "./recorded-input";

export function commandContext(tx: Tx, caller: Caller): CommandContext {
  return { tx, caller, actor: caller.principal, workspace: caller.principal.workspace };
}

export function heldHash(command: string, input: unknown, review: HoldReview): string {
  return hashOf({ command, input, review });
}

/** Runs a command and writes its event in the same transaction. The caller has authorized it. */
export async function execute<Schema extends z.ZodType, Result>(
  command: Command<Schema, Result>,
  context: CommandContext,
  input: z.output<Schema>,
  approval?: CommandAudit["approval"],
): Promise<Result> {
  const { result, audit } = await command.run(context, input);
  const {
    target,
    note,
    outcome = "allowed",
    ...details
  } = { approval, ...audit, arguments: recordedInput(input) };
  const event = {
    kind: "command",
    action: command.name,
    outcome,
    reason: note,
    target,
    details,
  } as const;
  await recordEvent(context.caller, event, context.tx);
  return result;
}

/** Stores a call for an approver. */
export async function hold(
  name: string,
  context: CommandContext,
  input: unknown,
  review: HoldReview,
): Promise<Held> {
  const { tx, caller, actor, workspace } = context;
  const waiting = {
    workspaceId: workspace.id,
    hash: heldHash(name, input, review),
    state: "pending",
  } as const;
  const request =
    (await tx.heldCommand.findFirst({ where: { ...waiting, requesterId: actor.identity } })) ??
    (await tx.heldCommand.create({
      data: {
        ...waiting,
        command: name,
        input: toJson(input),
        review: toJson(review),
        principalType: actor.type,
        principalId: actor.id,
        requesterId: actor.identity,
        requesterName: actor.name,
      },
    }));
  const { summary, target, before, after } = review;
  const details = { arguments: recordedInput(input), before, after, request: request.id };
  await recordEvent(
    caller,
    { kind: "command", action: name, outcome: "held", reason: summary, target, details },
    tx,
  );
  return { held: true, request: request.id, summary };
}

/** What a refused call aimed at. */
function namedTarget(command: string, input: unknown): EventTarget | undefined {
  const { source, id } = (input ?? {}) as Record<string, unknown>;
  const slug = slugSchema.safeParse(source).data;
  if (slug) return { type: "source", id: slug, name: slug };
  const uuid = z.uuid().safeParse(id).data;
  return uuid ? { type: command.split(".")[0] ?? command, id: uuid, name: uuid } : undefined;
}

/** The one way to change anything: authorize, validate, then hold or run. A refusal is an event too. */
export async function runCommand<Schema extends z.ZodType, Result>(
  command: Command<Schema, Result>,
  caller: Caller,
  rawInput: unknown,
): Promise<Result> {
  try {
    if (command.permission) requirePermission(caller.principal, command.permission);
    const input = parseInput(command.input, rawInput);
    await noteUse(caller.principal, scopeUses(caller.principal, command.permission));
    const work = async (tx: Tx): Promise<Result> => {
      const context = commandContext(tx, caller);
      const review = isOperatorKey(caller.principal) ? null : await command.hold?.(context, input);
      // defineCommand puts Held among the results of every command that can be held.
      return review
        ? (hold(command.name, context, input, review) as Result)
        : execute(command, context, input);
    };
    return await traced(`command ${command.name}`, {}, () => transaction(work));
  } catch (thrown) {
    const error = toAppError(thrown, caller.requestId);
    const target = namedTarget(command.name, rawInput);
    await recordEvent(caller, {
      kind: "command",
      action: command.name,
      target,
      ...describeFailure(error),
      details: { arguments: recordedInput(rawInput), error: error.code },
    }).catch((cause: unknown) =>
      log().error({ err: cause, requestId: caller.requestId }, "refusal not recorded"),
    );
    throw error;
  }
}
