import type { Tx } from "@/lib/platform/db";
import { outsider, type Principal, type WorkspaceRef } from "./principal";
import { visibleTo } from "./visibility";

/** A member of the workspace who is in these groups and no others. */
export function askerIn(
  workspace: WorkspaceRef,
  groupIds: string[],
  who = { id: "evaluation", name: "Evaluation" },
): Principal {
  return { ...outsider(workspace, { type: "api_key", ...who }), permissions: ["doc:read"], groupIds };
}

/** Whether the principal may read all that the groups may. */
export async function covers(tx: Tx, principal: Principal, groupIds: string[]): Promise<boolean> {
  if (principal.reach.length === 0 && groupIds.every((id) => principal.groupIds.includes(id))) return true;
  const beyond = await tx.$queryRaw<unknown[]>`
    SELECT 1 FROM "Document" d WHERE d."liveRevisionId" IS NOT NULL
      AND ${visibleTo(askerIn(principal.workspace, groupIds)).document("d")} AND NOT ${visibleTo(principal).document("d")} LIMIT 1`;
  return beyond.length === 0;
}
