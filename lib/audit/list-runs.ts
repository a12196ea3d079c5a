import { type Principal, requirePermission } from "@/lib/access/principal";
import { db } from "@/lib/platform/db";
import { AppError } from "@/lib/platform/errors";
import type { Run } from "@/lib/platform/generated/client";
import { PAGE_SIZE } from "@/lib/platform/paging";
import { catchUp } from "./chain/seal-events";

export interface RunView {
  id: string;
  /** The id that the agent sent. Null when its calls were grouped by time. */
  name: string | null;
  actor_id: string;
  actor_name: string;
  client: string | null;
  first_at: string;
  last_at: string;
  calls: number;
  refused: number;
  tokens: number;
}

export function viewOfRun(run: Run): RunView {
  const { id, name, client, calls, refused } = run;
  return {
    id,
    name,
    actor_id: run.actorId,
    actor_name: run.actorName,
    client,
    first_at: run.firstAt.toISOString(),
    last_at: run.lastAt.toISOString(),
    calls,
    refused,
    tokens: Number(run.tokens),
  };
}

/** The most lately active first. `before` and `next` are the id of the last run of a page. */
export async function listRuns(
  principal: Principal,
  { actor_id, before }: { actor_id?: string; before?: string },
): Promise<{ runs: RunView[]; next: string | null }> {
  requirePermission(principal, "audit:read");
  const workspaceId = principal.workspace.id;
  await catchUp(workspaceId);
  const last = before ? await db().run.findFirst({ where: { workspaceId, id: before } }) : null;
  const older = last && { lastAt: { lte: last.lastAt }, NOT: { lastAt: last.lastAt, id: { gte: last.id } } };
  const found = await db().run.findMany({
    where: { workspaceId, actorId: actor_id, ...older },
    orderBy: [{ lastAt: "desc" }, { id: "desc" }],
    take: PAGE_SIZE + 1,
  });
  const runs = found.slice(0, PAGE_SIZE).map(viewOfRun);
  return { runs, next: found.length > PAGE_SIZE ? (runs.at(-1)?.id ?? null) : null };
}

export async function getRun(principal: Principal, id: string): Promise<RunView> {
  requirePermission(principal, "audit:read");
  await catchUp(principal.workspace.id);
  const run = await db().run.findFirst({ where: { workspaceId: principal.workspace.id, id } });
  if (!run) throw new AppError("run_not_found");
  return viewOfRun(run);
}

/** Those who have a run. */
export function listRunners(principal: Principal): Promise<{ id: string; name: string }[]> {
  requirePermission(principal, "audit:read");
  return db().$queryRaw`
    SELECT a.id, a.name FROM "Actor" a, LATERAL (SELECT FROM "Run" WHERE "actorId" = a.id ORDER BY "lastAt" LIMIT 1) AS run
    WHERE a."workspaceId" = ${principal.workspace.id} ORDER BY lower(a.name)`;
}
