import { db, Prisma } from "@/lib/platform/db";
import { jsonRows } from "../event-sql";
import { signalDay, type SignalFacts, type SignalKind } from "./signals";

export interface SignalSum<Kind extends SignalKind> {
  key: string;
  facts: SignalFacts[Kind];
  count: number;
  /** YYYY-MM-DD. A time would help to tell who asked. */
  lastDay: string;
}

/** A subquery of the signals of the last days, today included, each with its `key`, `facts`, `count` and `lastDay`, commonest first. */
export function signalSums(
  workspaceId: string,
  kind: SignalKind,
  days: number,
  limit: number | null,
): Prisma.Sql {
  const since = signalDay(kind, new Date(Date.now() - (days - 1) * 24 * 3600 * 1000));
  const ofKind = Prisma.sql`"Signal" WHERE "workspaceId" = ${workspaceId} AND kind = ${kind}`;
  return Prisma.sql`
    SELECT *, (SELECT facts FROM ${ofKind} AND day = sums."lastDay" AND key = sums.key) FROM (
      SELECT key, sum(count)::int AS count, max(day) AS "lastDay" FROM ${ofKind} AND day >= ${since}::date
      GROUP BY key ORDER BY 2 DESC, 3 DESC, key LIMIT ${limit}) AS sums`;
}

export function readSignals<Kind extends SignalKind>(
  workspaceId: string,
  kind: Kind,
  days: number,
  limit: number,
): Promise<SignalSum<Kind>[]> {
  return jsonRows(db(), signalSums(workspaceId, kind, days, limit));
}
