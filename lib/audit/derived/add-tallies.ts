import type { Tx } from "@/lib/platform/db";
import { grains, quarterOf } from "./cells";
import { facetsOf, type PlacedEvent, resultOf } from "./facets";

interface Place {
  dimension: string;
  grain: number;
  start: number;
  value: string;
  kind: string;
  surface: string;
  result: string;
}

interface Sum {
  place: Place;
  events: number;
  calls: number;
  tokens: number;
  peak: number;
  latencies: Map<number, number>;
}

/** Exact below 100 ms, and within 5% above. Counts of these add up, which percentiles themselves do not. */
export const roundedLatency = (ms: number): number => Number(ms.toPrecision(2));

function sumAt(sums: Map<string, Sum>, place: Place): Sum {
  const { dimension, grain, start, kind, surface, result, value } = place;
  const name = `${dimension} ${grain} ${start} ${kind} ${surface} ${result} ${value}`;
  let sum = sums.get(name);
  if (!sum) sums.set(name, (sum = { place, events: 0, calls: 0, tokens: 0, peak: 0, latencies: new Map() }));
  return sum;
}

function countLatency({ latencies }: Sum, ms: number, calls: number): void {
  latencies.set(ms, (latencies.get(ms) ?? 0) + calls);
}

function tokensFrom({ details }: PlacedEvent, source: string): number {
  const served = (details?.documents ?? []).filter((document) => document.source === source);
  return served.reduce((sum, { tokens = 0 }) => sum + tokens, 0);
}

function addEvent(quarters: Map<string, Sum>, event: PlacedEvent): void {
  const { kind, surface, outcome, latency_ms, repeats, details } = event;
  const [start, result] = [quarterOf(event.at), resultOf(event)];
  const peak = Math.min(details?.limit?.used ?? 0, details?.limit?.of ?? 0);
  const isAnswered = kind === "tool" && outcome === "allowed" && latency_ms !== null;
  const latency = isAnswered ? roundedLatency(latency_ms) : null;
  for (const [dimension, values] of [["all", [""]] as const, ...Object.entries(facetsOf(event))])
    for (const value of values) {
      const sum = sumAt(quarters, { dimension, grain: 1, start, value, kind, surface, result });
      sum.events += 1;
      sum.calls += repeats;
      sum.tokens += dimension === "source" ? tokensFrom(event, value) : (event.tokens ?? 0);
      sum.peak = Math.max(sum.peak, peak);
      if (latency !== null) countLatency(sum, latency, 1);
    }
}

function inCellsOf(grain: number, finer: Iterable<Sum>): Sum[] {
  const sums = new Map<string, Sum>();
  for (const { place, events, calls, tokens, peak, latencies } of finer) {
    const sum = sumAt(sums, { ...place, grain, start: place.start - (place.start % grain) });
    sum.events += events;
    sum.calls += calls;
    sum.tokens += tokens;
    sum.peak = Math.max(sum.peak, peak);
    for (const [ms, count] of latencies) countLatency(sum, ms, count);
  }
  return [...sums.values()];
}

/** Written by hand, because an object with numbers for keys is slow to build. */
const latenciesJson = ({ latencies }: Sum): string =>
  `{${Array.from(latencies, ([ms, calls]) => `"${ms}":${calls}`).join(",")}}`;

/** Dimensions are tallied one by one. Every combination of them would make as many rows as there are events. */
export async function addTallies(tx: Tx, workspaceId: string, events: PlacedEvent[]): Promise<void> {
  const quarters = new Map<string, Sum>();
  for (const event of events) addEvent(quarters, event);
  let level = [...quarters.values()];
  const rows = grains
    .toReversed()
    .flatMap((grain) => (level = grain === 1 ? level : inCellsOf(grain, level)))
    .map((sum) => {
      const { events, calls, tokens, peak } = sum;
      return Object.assign({ events, calls, tokens, peak, latencies: latenciesJson(sum) }, sum.place);
    });

  await tx.$executeRaw`
    INSERT INTO "Tally" AS t ("workspaceId", dimension, grain, start, value, kind, surface, result, events, calls,
      tokens, peak, latencies)
    SELECT ${workspaceId}, dimension, grain, start, value, kind, surface, result, events, calls, tokens, peak,
      latencies::jsonb
    FROM json_to_recordset(${JSON.stringify(rows)}::json) AS given(
      dimension text, grain int, start int, value text, kind text, surface text, result text, events int,
      calls bigint, tokens bigint, peak int, latencies text)
    ON CONFLICT ("workspaceId", dimension, grain, start, value, kind, surface, result) DO UPDATE SET
      events = t.events + excluded.events, calls = t.calls + excluded.calls, tokens = t.tokens + excluded.tokens,
      peak = greatest(t.peak, excluded.peak),
      latencies = t.latencies || (
        SELECT coalesce(jsonb_object_agg(ms, calls::bigint + coalesce((t.latencies->ms)::bigint, 0)), '{}')
        FROM jsonb_each(excluded.latencies) AS added(ms, calls))`;
}
