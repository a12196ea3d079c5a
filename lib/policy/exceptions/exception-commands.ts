import { z } from "zod";
import { endOf, endSchema } from "@/lib/access/end-time";
import { groupNameSchema, resolveGroups } from "@/lib/access/groups";
import { isOperatorKey, requirePermission, systemCaller } from "@/lib/access/principal";
import { type EventTarget, recordEvent } from "@/lib/audit/record-event";
import { type CommandContext, defineCommand } from "@/lib/commands/define-command";
import { db, transaction, type Tx } from "@/lib/platform/db";
import { AppError } from "@/lib/platform/errors";
import type { Prisma } from "@/lib/platform/generated/client";
import { idSchema, invalidField } from "@/lib/platform/input";
import { enqueue } from "@/lib/platform/jobs";
import { announce, type PolicyEvent } from "../events/announce";
import { type LiveRecord, loadLibrary } from "../library";
import { liveRecords, servedVersionIds } from "../pipeline/stored-records";
import { codeOf } from "../records/record-types";
import { holderOf } from "./list-exceptions";

const NAME = "exception.grant";
const withTeam = { team: true, workspace: { select: { id: true, slug: true } } } as const;
type Stored = Prisma.PolicyExceptionGetPayload<{ include: typeof withTeam }>;

const input = z.strictObject({
  statement: idSchema.describe("Its code."),
  team: groupNameSchema.optional(),
  service: z.string().trim().toLowerCase().min(1).max(100).optional(),
  reason: z.string().trim().min(1, "Say why.").max(1000, "Use at most 1,000 characters."),
  ends: endSchema,
});
type Wanted = z.output<typeof input>;

const targetOf = (id: string, code: string): EventTarget => ({ type: "exception", id, name: code });

async function plan(
  { tx, actor }: CommandContext,
  wanted: Wanted,
): Promise<{ statement: LiveRecord<"statement">; teamId: string | null }> {
  requirePermission(actor, "statement:read");
  if (!wanted.team && !wanted.service) throw invalidField("team", "Name a team, a service or both.");
  const statement = await (await loadLibrary(actor, ["statement"], tx)).get("statement", wanted.statement);
  const [teamId = null] = wanted.team ? await resolveGroups(tx, actor, [wanted.team], "team") : [];
  return { statement, teamId };
}

function eventOf(
  type: PolicyEvent["type"],
  { id, team, service, endsAt }: Stored,
  about: Pick<PolicyEvent, "code" | "revisionId">,
): PolicyEvent {
  return {
    type,
    ...about,
    data: { id, team: team?.name ?? null, service, expires_at: endsAt.toISOString() },
  };
}

/** A held command runs as its requester, so its approver is read from the decision that has just been stored. */
async function approverOf({ tx, actor, workspace }: CommandContext): Promise<string> {
  const where = {
    workspaceId: workspace.id,
    command: NAME,
    principalId: actor.id,
    state: "approved",
  } as const;
  const request = isOperatorKey(actor)
    ? null
    : await tx.heldCommand.findFirst({ where, orderBy: { decidedAt: "desc" } });
  return request?.decidedBy ?? actor.name;
}

export const grantException = defineCommand({
  name: NAME,
  permission: "policy:respond",
  input,
  async hold(context, wanted) {
    const { values, revisionId } = (await plan(context, wanted)).statement;
    return {
      summary: `Waive ${values.code} for ${holderOf(wanted)}`,
      target: { type: "statement", id: values.code, name: values.code },
      before: {},
      after: { ...wanted, statement: values.code, enforcement: values.enforcement },
      revision: revisionId,
    };
  },
  async run(context, wanted) {
    const { tx, actor, workspace } = context;
    const { statement, teamId } = await plan(context, wanted);
    const { service, reason } = wanted;
    const [code, endsAt] = [statement.values.code, endOf(wanted.ends)];
    const people = { requestedBy: actor.name, grantedBy: await approverOf(context) };
    const exception = await tx.policyException.create({
      data: {
        workspaceId: workspace.id,
        statement: statement.key,
        teamId,
        service,
        reason,
        endsAt,
        ...people,
      },
      include: withTeam,
    });
    await announce(tx, workspace.id, [
      eventOf("exception.granted", exception, { code, revisionId: statement.revisionId }),
    ]);
    await enqueue(
      tx,
      "record_lapsed_exceptions",
      {},
      { delaySeconds: Math.ceil((endsAt.getTime() - Date.now()) / 1000) + 1 },
    );
    const after = { team: wanted.team, service, reason, expires_at: endsAt };
    return {
      result: { id: exception.id, statement: code, ...after },
      audit: { target: targetOf(exception.id, code), after },
    };
  },
});

export const endException = defineCommand({
  name: "exception.end",
  permission: "policy:manage",
  input: z.strictObject({ id: idSchema }),
  async run({ tx, actor, workspace }, { id }) {
    const found = await tx.policyException.findFirst({ where: { id, workspaceId: workspace.id } });
    const statement =
      found && (await loadLibrary(actor, ["statement"], tx)).find("statement", found.statement);
    if (!statement) throw new AppError("exception_not_found");
    const now = new Date();
    const [ended] = await tx.policyException.updateManyAndReturn({
      where: { id, endsAt: { gt: now } },
      data: { endsAt: now, endedBy: actor.name, endRecorded: true },
      include: withTeam,
    });
    if (!ended) throw new AppError("nothing_to_change", "It has already ended.");
    const { code } = statement.values;
    await announce(tx, workspace.id, [
      eventOf("exception.ended", ended, { code, revisionId: statement.revisionId }),
    ]);
    return {
      result: { id, ended: true },
      audit: { target: targetOf(id, code), before: { expires_at: found.endsAt }, after: { expires_at: now } },
    };
  },
});

async function recordLapse(tx: Tx, id: string): Promise<void> {
  const [lapsed] = await tx.policyException.updateManyAndReturn({
    where: { id, endRecorded: false },
    data: { endRecorded: true },
    include: withTeam,
  });
  if (!lapsed) return;
  const records = await liveRecords(tx, [...(await servedVersionIds(tx, lapsed.workspaceId)).values()]);
  const statement = records.find(({ type, key }) => type === "statement" && key === lapsed.statement);
  const code = statement ? codeOf("statement", statement.values) : lapsed.statement;
  await recordEvent(
    systemCaller(lapsed.workspace),
    { kind: "command", action: "exception.lapse", outcome: "allowed", target: targetOf(id, code) },
    tx,
  );
  if (statement)
    await announce(tx, lapsed.workspaceId, [
      eventOf("exception.lapsed", lapsed, { code, revisionId: statement.revisionId }),
    ]);
}

export async function recordLapsedExceptions(): Promise<void> {
  const due = await db().policyException.findMany({
    where: { endRecorded: false, endsAt: { lte: new Date() } },
    orderBy: { endsAt: "asc" },
  });
  for (const { id } of due) await transaction((tx) => recordLapse(tx, id));
}
