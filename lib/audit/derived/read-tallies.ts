import { db, Prisma } from "@/lib/platform/db";
import { jsonRows } from "../event-sql";
import type { Result } from "../event-vocabulary";
import { cellsOf, type Span } from "./cells";
import type { Dimension } from "./facets";

export interface TallyQuery {
  workspaceId: string;
  /** Their ends are on quarters of an hour. */
  spans: Span[];
  dimension?: Dimension;
  /** Default: every value of the dimension. */
  values?: string[];
  kinds?: readonly string[];
  surfaces?: readonly string[];
  results?: readonly string[];
}

export interface TallySum {
  /** An index into the query's spans. */
  span: number;
  value: string;
  kind: string;
  surface: string;
  result: Result;
  events: number;
  calls: number;
  tokens: number;
  peak: number;
}

/** Each row `t` of each cell `c`. */
function rowsOf({ workspaceId, spans, dimension, values, kinds, surfaces, results }: TallyQuery): Prisma.Sql {
  const cells = spans.flatMap((span, index) => cellsOf(span).map((cell) => ({ ...cell, span: index })));
  const among = (column: string, wanted?: readonly string[]): Prisma.Sql =>
    wanted ? Prisma.sql`AND ${Prisma.raw(column)} = ANY(${[...wanted]}::text[])` : Prisma.empty;
  // OFFSET 0 keeps it a look-up for each cell.
  return Prisma.sql`
    json_to_recordset(${JSON.stringify(cells)}::json) AS c(span int, grain int, start int), LATERAL (
      SELECT * FROM "Tally" WHERE "workspaceId" = ${workspaceId} AND dimension = ${dimension ?? "all"}
        AND grain = c.grain AND start = c.start ${among("value", values)} ${among("kind", kinds)}
        ${among("surface", surfaces)} ${among("result", results)} OFFSET 0) AS t`;
}

export function readTallies(query: TallyQuery): Promise<TallySum[]> {
  return jsonRows(
    db(),
    Prisma.sql`
      SELECT span, value, kind, surface, result, sum(events) AS events, sum(calls) AS calls, sum(tokens) AS tokens,
        max(peak) AS peak
      FROM ${rowsOf(query)} GROUP BY 1, 2, 3, 4, 5`,
  );
}

export interface Percentiles {
  p50: number | null;
  p95: number | null;
  p99: number | null;
}

export const NO_PERCENTILES: Percentiles = { p50: null, p95: null, p99: null };

/** By nearest rank, from a run of JSON objects that each count calls by their milliseconds. */
function percentilesIn(histograms: string): Percentiles {
  const counts = new Map<number, number>();
  let total = 0;
  for (const match of histograms.matchAll(/"(\d+)": (\d+)/g)) {
    const [ms, calls] = [Number(match[1]), Number(match[2])];
    counts.set(ms, (counts.get(ms) ?? 0) + calls);
    total += calls;
  }
  const fastestFirst = [...counts].sort(([a], [b]) => a - b);
  const at = (percent: number): number | null => {
    let reached = 0;
    return fastestFirst.find(([, calls]) => (reached += calls) * 100 >= percent * total)?.[0] ?? null;
  };
  return { p50: at(50), p95: at(95), p99: at(99) };
}

/** For each span and value. Postgres takes several times as long to merge the counts as to hand them over. */
export async function readPercentiles(
  query: TallyQuery,
): Promise<(Percentiles & { span: number; value: string })[]> {
  const rows = await db().$queryRaw<{ span: number; value: string; histograms: string }[]>`
    SELECT span, value, string_agg(t.latencies::text, '') AS histograms
    FROM ${rowsOf({ ...query, results: ["allowed"] })} GROUP BY 1, 2`;
  return rows.map(({ histograms, ...place }) => ({ ...place, ...percentilesIn(histograms) }));
}

/** The commonest values of a dimension, by their events or, for usage, their calls. */
export function readValueCounts(
  query: TallyQuery,
  { by = "events", limit = 50 }: { by?: "events" | "calls"; limit?: number | null } = {},
): Promise<{ value: string; count: number }[]> {
  return jsonRows(
    db(),
    Prisma.sql`SELECT value, sum(${Prisma.raw(by)}) AS count FROM ${rowsOf(query)} GROUP BY 1 ORDER BY 2 DESC, 1 LIMIT ${limit}`,
  );
}
