// An agent under evaluation calls with a secret of its own: as the case's groups, for a few minutes, and outside usage.
import { type KeyCaller, planOf, refuseCredential } from "@/lib/access/authenticate-key";
import { askerIn, covers } from "@/lib/access/group-reader";
import { KEY_PREFIX, storedFormOf } from "@/lib/access/key-format";
import { asOperatorIn, loadKeys } from "@/lib/access/load-key";
import { loadMembers } from "@/lib/access/load-principal";
import { type Caller, can, type Principal, type WorkspaceRef } from "@/lib/access/principal";
import type { ServedDocument } from "@/lib/audit/event-record";
import { isInRanges } from "@/lib/platform/address-ranges";
import { db } from "@/lib/platform/db";
import { AppError } from "@/lib/platform/errors";
import type { EvalRun } from "@/lib/platform/generated/client";
import { type RequestContext, WORKSPACE_HEADER } from "@/lib/platform/request-context";

export const TRIAL_PREFIX = `${KEY_PREFIX}trial_`;
const MAX_CALLS_KEPT = 500;

async function loadStarter(
  run: EvalRun & { workspace: WorkspaceRef },
  address: string | null,
): Promise<Principal | undefined> {
  if (run.starterType === "user")
    return (await loadMembers(db(), { workspaceId: run.workspaceId, userId: run.starterId }))[0];
  const [key] = await loadKeys({ id: run.starterId });
  if (key?.state !== "active" || (key.addresses.length > 0 && !isInRanges(address ?? "", key.addresses)))
    return undefined;
  return key.principal.isOperator ? asOperatorIn(key.principal, run.workspace.slug) : key.principal;
}

export async function authenticateTrial(
  secret: string,
  headers: Headers,
  context: RequestContext,
): Promise<KeyCaller> {
  const trial = await db().evalResult.findFirst({
    where: { trialHash: storedFormOf(secret).secretHash, trialEndsAt: { gt: new Date() } },
    include: { run: { include: { workspace: { select: { id: true, slug: true } } } } },
  });
  if (!trial)
    return refuseCredential(
      context,
      "key",
      undefined,
      new AppError("invalid_key", "The evaluation's trial has ended."),
    );
  const { run, groupIds } = trial;
  const principal = askerIn(run.workspace, groupIds, {
    id: `evaluation:${run.id}`,
    name: `${run.starterName}, evaluating an agent`,
  });
  const refuse = (error: AppError): Promise<never> => refuseCredential(context, "key", principal, error);
  const starter = await loadStarter(run, context.address);
  if (
    !starter ||
    !can(starter, "eval:run") ||
    !can(starter, "doc:read") ||
    !(await covers(db(), starter, groupIds))
  )
    return refuse(
      new AppError("invalid_key", "Whoever started the evaluation no longer has the access that it needs."),
    );
  if ((headers.get(WORKSPACE_HEADER) ?? run.workspace.slug) !== run.workspace.slug)
    return refuse(new AppError("workspace_not_found", `This key may call only "${run.workspace.slug}".`));

  const plan = await planOf(run.workspaceId);
  return {
    ...context,
    principal,
    trial: { runId: run.id, name: trial.name },
    callsPerMinute: starter.isOperator ? null : plan.callsPerMinute,
    closedByPlan: plan.agentAccess ? null : plan.name,
    children: [],
  };
}

export async function noteTrialCall(
  { runId, name }: NonNullable<Caller["trial"]>,
  tool: string,
  served: ServedDocument[],
): Promise<void> {
  const documents = served.map(({ revision, source, version, path }) => ({
    revision,
    source,
    version,
    path,
  }));
  await db().$executeRaw`
    UPDATE "EvalResult" SET calls = calls || ${JSON.stringify([{ tool, documents }])}::jsonb
    WHERE "runId" = ${runId} AND name = ${name} AND jsonb_array_length(calls) < ${MAX_CALLS_KEPT}`;
}
