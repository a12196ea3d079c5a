import { db, type Tx } from "@/lib/platform/db";
import type { EventRecord } from "../event-record";

/**
 * The one team that each actor's use is charged to: a service account's own team, and otherwise one of
 * the key's, the owner's or the person's groups. A group that owns a source comes before one that only gives access.
 */
export async function teamsOf(tx: Tx, workspaceId: string, actorIds: string[]): Promise<Map<string, string>> {
  const rows = await tx.$queryRaw<{ id: string; team: string }[]>`
    SELECT actor.id, team.name AS team FROM unnest(${actorIds}::text[]) AS actor(id)
    LEFT JOIN "ApiKey" k ON k.id = actor.id
    CROSS JOIN LATERAL (
      SELECT g.name FROM "Group" g
      WHERE g.id = ANY(k."groupIds" || k."teamId"
          || (SELECT "groupIds" FROM "KeyChild" WHERE "keyId" = k.id AND "workspaceId" = ${workspaceId})
          || ARRAY(SELECT "groupId" FROM "GroupMember" WHERE "userId" = coalesce(k."ownerId", actor.id)))
        AND (g."workspaceId" = ${workspaceId} OR g.id = k."teamId") AND k."isOperator" IS NOT TRUE
      ORDER BY g.id IS NOT DISTINCT FROM k."teamId" DESC, coalesce(g.id = ANY(k."groupIds"), false) DESC,
        g.id IN (SELECT "ownerId" FROM "Source" WHERE "workspaceId" = ${workspaceId}) DESC, g.name
      LIMIT 1) AS team`;
  return new Map(rows.map(({ id, team }) => [id, team]));
}

export async function noteActors(tx: Tx, workspaceId: string, events: EventRecord[]): Promise<void> {
  const actors = new Map<string, { id: string; name: string; at?: string }>();
  for (const { actor_id: id, actor_name: name, outcome, at } of events)
    actors.set(id, { id, name, at: outcome === "allowed" ? at : actors.get(id)?.at });
  await tx.$executeRaw`
    INSERT INTO "Actor" AS a ("workspaceId", id, name, "lastActiveAt")
    SELECT ${workspaceId}, * FROM json_to_recordset(${JSON.stringify([...actors.values()])}::json)
      AS given(id text, name text, at timestamptz)
    ON CONFLICT ("workspaceId", id) DO UPDATE SET name = excluded.name,
      "lastActiveAt" = greatest(a."lastActiveAt", excluded."lastActiveAt")`;
}

/** These ids each stand for several names. */
const sharedNames: Record<string, string> = { unknown: "Unknown caller", system: "Colophon" };

export async function actorNamer(workspaceId: string, ids: string[]): Promise<(id: string) => string> {
  const actors = await db().actor.findMany({ where: { workspaceId, id: { in: ids } } });
  // One who has done nothing yet is named by their own record.
  const quiet = ids.filter((id) => !actors.some((actor) => actor.id === id));
  const [where, select] = [{ id: { in: quiet } }, { id: true, name: true }];
  const others =
    quiet.length === 0
      ? []
      : [
          ...(await db().apiKey.findMany({ where: { ...where, workspaceId }, select })),
          ...(await db().user.findMany({
            where: { ...where, memberships: { some: { workspaceId } } },
            select,
          })),
        ];
  const names = new Map([
    ...[...actors, ...others].map(({ id, name }): [string, string] => [id, name]),
    ...Object.entries(sharedNames),
  ]);
  return (id) => names.get(id) ?? id;
}
