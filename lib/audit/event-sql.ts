import { Prisma, type Tx } from "@/lib/platform/db";

/** The columns of the Event `e`, named as in an EventRecord. */
export const contentColumns = Prisma.sql`
  to_char(e.at AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.MS"Z"') AS at, e."requestId" AS request_id, e.kind,
  e.action, e.outcome, e.concealed, e.reason, e.surface, e.surface || '/' || e.action AS source, e.endpoint,
  e."actorType" AS actor_type, e."actorId" AS actor_id, e."actorName" AS actor_name, e.address, e.client, e.run,
  e."targetType" AS target_type, e."targetId" AS target_id, e."targetName" AS target_name,
  e."latencyMs" AS latency_ms, e.tokens, e.repeats, e.details, e.salt`;

/** With the EventLink `l`, a SealedEvent. */
export const sealedColumns = Prisma.sql`
  l.seq, l."eventId"::text AS id, ${contentColumns}, l.origin, encode(l.digest, 'hex') AS digest,
  encode(l.prev, 'hex') AS prev, encode(l.hash, 'hex') AS hash, l.checkpoint`;

/** The Event `e` of each link `l`. LIMIT 1 keeps it a look-up by key, whatever the planner expects. */
export const linkedEvent = Prisma.sql`LATERAL (
  SELECT * FROM "Event" WHERE id = l."eventId" AND "workspaceId" = l."workspaceId" LIMIT 1) AS e`;

/** Rows through one JSON text, which is several times faster than Prisma's conversion of each value. */
export async function jsonRows<Row>(tx: Tx, query: Prisma.Sql): Promise<Row[]> {
  const [{ rows }] = await tx.$queryRaw<[{ rows: string | null }]>`
    SELECT json_agg(found)::text AS rows FROM (${query}) AS found`;
  return JSON.parse(rows ?? "[]") as Row[];
}

export function timeSql(time: Date | string): Prisma.Sql {
  return Prisma.sql`${new Date(time).toISOString()}::timestamptz`;
}

/** Lifts the append-only rule until the transaction ends. */
export async function allowUpkeep(tx: Tx): Promise<void> {
  await tx.$executeRaw`SELECT set_config('colophon.upkeep', 'on', true)`;
}
