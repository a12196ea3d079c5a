import { timeSql } from "@/lib/audit/event-sql";
import { db, Prisma } from "@/lib/platform/db";

/** Those whose history the migrations' triggers keep. */
const kept = [
  ...["ApiKey", "Grant", "Membership", "GroupMember", "Group", "User", "Label", "_clearance"],
  ...["Source", "SourceVersion", "PathRule", "Workspace", "Plan"],
];

/**
 * A WITH clause that hides each table behind its own rows of a past time. The SQL that decides access
 * today then decides it for that time, so there is no second copy of the rule.
 */
export function pastTables(at: Date, tables = kept): Prisma.Sql {
  const clauses = tables.map((name) => {
    const table = Prisma.raw(`"${name}"`);
    return Prisma.sql`${table} AS MATERIALIZED (
      SELECT past.* FROM "AccessHistory" h, jsonb_populate_record(NULL::${table}, h."row") AS past
      WHERE h."tableName" = ${name} AND h.since <= ${timeSql(at)} AND (h.until IS NULL OR h.until > ${timeSql(at)}))`;
  });
  return Prisma.sql`WITH ${Prisma.join(clauses)}`;
}

export async function accessKnownSince(): Promise<Date> {
  return (await db().accessHistory.findFirstOrThrow({ where: { tableName: "", rowKey: "start" } })).since;
}
