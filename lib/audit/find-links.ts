import { Prisma } from "@/lib/platform/db";
import { BLOCK_SIZE } from "./derived/terms";
import { timeSql } from "./event-sql";

export interface LinkQuery {
  workspaceId: string;
  /** A link must have one term of each list. */
  terms: string[][];
  from?: Date;
  to?: Date;
  /** Places in the chain, neither included. */
  after?: number;
  before?: number;
}

const when = <Value>(value: Value | undefined, sql: (given: Value) => Prisma.Sql): Prisma.Sql =>
  value === undefined ? Prisma.empty : sql(value);

/** The links of block `b` that have the terms. Nothing else is asked here, so that only the one index can serve. */
function inBlock({ workspaceId, terms }: LinkQuery): Prisma.Sql {
  if (terms.length === 0)
    return Prisma.sql`"EventLink" WHERE "workspaceId" = ${workspaceId}
      AND seq >= b.number::bigint * ${BLOCK_SIZE} AND seq < (b.number::bigint + 1) * ${BLOCK_SIZE} AND`;
  const keys = (list: string[]): Prisma.Sql =>
    Prisma.sql`link_terms(${workspaceId}, b.number, ${list}::text[])`;
  const required = terms.filter((list) => list.length === 1).flat();
  const conditions = [
    ...(required.length > 0 ? [Prisma.sql`terms @> ${keys(required)}`] : []),
    ...terms.filter((list) => list.length !== 1).map((list) => Prisma.sql`terms && ${keys(list)}`),
  ];
  return Prisma.sql`(
    SELECT "workspaceId", seq, "eventId", at, team, "runId", sources FROM "EventLink"
    WHERE ${Prisma.join(conditions, " AND ")} OFFSET 0) AS having_terms WHERE "workspaceId" = ${workspaceId} AND`;
}

/**
 * A subquery of the links that match, in order. It goes block by block and stops at `limit`, so a common
 * term costs one block, and a rare one a look-up for each.
 */
export function linksMatching(
  query: LinkQuery,
  { limit = null, oldestFirst = false }: { limit?: number | null; oldestFirst?: boolean } = {},
): Prisma.Sql {
  const { workspaceId, from, to, after, before } = query;
  const direction = Prisma.raw(oldestFirst ? "ASC" : "DESC");
  const blockOf = (seq: number): number => Math.floor(seq / BLOCK_SIZE);
  return Prisma.sql`
    SELECT found.* FROM (
      SELECT number FROM "LinkBlock" WHERE "workspaceId" = ${workspaceId}
        ${when(from, (time) => Prisma.sql`AND "lastAt" >= ${timeSql(time)}`)}
        ${when(to, (time) => Prisma.sql`AND "firstAt" < ${timeSql(time)}`)}
        ${when(after, (seq) => Prisma.sql`AND number >= ${blockOf(seq)}`)}
        ${when(before, (seq) => Prisma.sql`AND number <= ${blockOf(seq)}`)}
      ORDER BY number ${direction} OFFSET 0) AS b,
    LATERAL (
      SELECT "workspaceId", seq, "eventId", at, team, "runId", sources FROM ${inBlock(query)} true
        ${when(from, (time) => Prisma.sql`AND at >= ${timeSql(time)}`)}
        ${when(to, (time) => Prisma.sql`AND at < ${timeSql(time)}`)}
        ${when(after, (seq) => Prisma.sql`AND seq > ${seq}::bigint`)}
        ${when(before, (seq) => Prisma.sql`AND seq < ${seq}::bigint`)}
      ORDER BY seq ${direction} LIMIT ${limit}) AS found
    LIMIT ${limit}`;
}
