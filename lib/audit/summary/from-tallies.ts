import { can, type Principal } from "@/lib/access/principal";
import type { Span } from "../derived/cells";
import type { Dimension } from "../derived/facets";
import { readTallies, readValueCounts, type TallyQuery } from "../derived/read-tallies";
import { classesOf, type EventFilter } from "../event-filter";
import { outcomeOfResult } from "../event-vocabulary";
import { type Bar, type Count, type FacetCounts, type FacetName, toBars, toFacets } from "./counts";

export type Narrowing = Omit<TallyQuery, "spans">;

/** Null when the filter asks more than tallies can tell, which is one dimension at most. */
export function narrowingOf(principal: Principal, filter: EventFilter): Narrowing | null {
  const { about, path, revision, run, signal, q, kind } = filter;
  const { actor_id: actor, actor_type, team, action, endpoint, source, client } = filter;
  const asked = Object.entries({ actor, actor_type, team, action, endpoint, source, client }).flatMap(
    ([dimension, value]) => (value ? [{ dimension: dimension as Dimension, values: [value] }] : []),
  );
  const isHidden = source !== undefined && !can(principal, "audit:inspect");
  if ([about, path, revision, run, signal, q].some(Boolean) || asked.length > 1 || isHidden) return null;
  return { workspaceId: principal.workspace.id, kinds: kind && [kind], ...classesOf(filter), ...asked[0] };
}

export async function barsFromTallies(narrowing: Narrowing, spans: Span[]): Promise<Bar[]> {
  const sums = await readTallies({ ...narrowing, spans });
  return toBars(
    spans,
    sums.map(({ span, result, events, calls }) => ({
      span,
      allowed: result === "allowed",
      count: events,
      attempts: calls,
    })),
  );
}

/** For a filter with no dimension in it. */
export async function facetsFromTallies(narrowing: Narrowing, span: Span): Promise<FacetCounts> {
  const query = { ...narrowing, spans: [span] };
  const [all, ...byValue] = await Promise.all([
    readTallies(query),
    ...(["actor", "team", "action", "source", "client"] as const).map(
      async (dimension) => [dimension, await readValueCounts({ ...query, dimension })] as const,
    ),
  ]);
  const counts: Partial<Record<FacetName, Count[]>> = {
    ...Object.fromEntries(byValue),
    kind: all.map(({ kind, events }) => ({ value: kind, count: events })),
    outcome: all.map(({ result, events }) => ({ value: outcomeOfResult(result), count: events })),
    surface: all.map(({ surface, events }) => ({ value: surface, count: events })),
  };
  return toFacets((name) => counts[name] ?? []);
}
