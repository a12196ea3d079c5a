import type { Tx } from "@/lib/platform/db";
import { grains, quarterOf } from "./cells";
import { facetsOf, type PlacedEvent, resultOf } from "./facets";

interface Sums {
  events: number;
  calls: number;
  tokens: number;
  peak: number;
  latencies: Record<number, number>;
}

interface Row extends Sums {
  dimension: string;
  grain: number;
  start: number;
  value: string;
  kind: string;
  surface: string;
  result: string;
}

/** Exact below 100 ms, and within 5% above. Counts of these add up, which percentiles themselves do not. */
export const roundedLatency = (ms: number): number => Number(ms.toPrecision(2));

function sumsOf(event: PlacedEvent, dimension: string, value: string): Sums {
  const { kind, outcome, latency_ms, repeats, details } = event;
  const ofSource = (details?.documents ?? []).filter(({ source }) => source === value);
  const isAnswered = kind === "tool" && outcome === "allowed" && latency_ms !== null;
  return {
    events: 1,
    calls: repeats,
    tokens:
      dimension === "source"
        ? ofSource.reduce((sum, { tokens = 0 }) => sum + tokens, 0)
        : (event.tokens ?? 0),
    peak: Math.min(details?.limit?.used ?? 0, details?.limit?.of ?? 0),
    latencies: isAnswered ? { [roundedLatency(latency_ms)]: 1 } : {},
  };
}

function addTo(rows: Map<string, Row>, row: Row): void {
  const name = [row.dimension, row.grain, row.start, row.kind, row.surface, row.result, row.value].join(" ");
  const sum = rows.get(name);
  if (!sum) return void rows.set(name, { ...row, latencies: { ...row.latencies } });
  sum.events += row.events;
  sum.calls += row.calls;
  sum.tokens += row.tokens;
  sum.peak = Math.max(sum.peak, row.peak);
  for (const [ms, calls] of Object.entries(row.latencies))
    sum.latencies[Number(ms)] = (sum.latencies[Number(ms)] ?? 0) + calls;
}

/** Dimensions are tallied one by one. Every combination of them would make as many rows as there are events. */
export async function addTallies(tx: Tx, workspaceId: string, events: PlacedEvent[]): Promise<void> {
  const quarters = new Map<string, Row>();
  for (const event of events) {
    const { kind, surface } = event;
    const place = { grain: 1, start: quarterOf(event.at), kind, surface, result: resultOf(event) };
    for (const [dimension, values] of Object.entries({ all: [""], ...facetsOf(event) }))
      for (const value of values)
        addTo(quarters, { ...place, dimension, value, ...sumsOf(event, dimension, value) });
  }
  const rows = new Map<string, Row>();
  for (const row of quarters.values())
    for (const grain of grains) addTo(rows, { ...row, grain, start: row.start - (row.start % grain) });

  await tx.$executeRaw`
    INSERT INTO "Tally" AS t ("workspaceId", dimension, grain, start, value, kind, surface, result, events, calls,
      tokens, peak, latencies)
    SELECT ${workspaceId}, * FROM json_to_recordset(${JSON.stringify([...rows.values()])}::json) AS given(
      dimension text, grain int, start int, value text, kind text, surface text, result text, events int,
      calls bigint, tokens bigint, peak int, latencies jsonb)
    ON CONFLICT ("workspaceId", dimension, grain, start, value, kind, surface, result) DO UPDATE SET
      events = t.events + excluded.events, calls = t.calls + excluded.calls, tokens = t.tokens + excluded.tokens,
      peak = greatest(t.peak, excluded.peak),
      latencies = t.latencies || (
        SELECT coalesce(jsonb_object_agg(ms, calls::bigint + coalesce((t.latencies->ms)::bigint, 0)), '{}')
        FROM jsonb_each(excluded.latencies) AS added(ms, calls))`;
}
