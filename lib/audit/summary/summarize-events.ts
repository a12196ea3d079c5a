import { can, type Principal } from "@/lib/access/principal";
import { db } from "@/lib/platform/db";
import { cutIntoBars, DAY_MS, HOUR_MS, QUARTER_MS } from "@/lib/platform/time-zones";
import { catchUp } from "../chain/seal-events";
import { actorNamer } from "../derived/actors";
import { endOfQuarter, floorToQuarter, isOnQuarter, type Span } from "../derived/cells";
import { type EventFilter, toLinkQuery } from "../event-filter";
import { type Bar, type Count, type FacetCounts, type FacetName, toBars, toFacets } from "./counts";
import { type Sample, sampleEvents } from "./from-events";
import { barsFromTallies, facetsFromTallies, narrowingOf } from "./from-tallies";

export interface EventSummary {
  total: number;
  /** Where one of these is false, the figures are of the newest SAMPLE_SIZE matches. */
  exact: { total: boolean; facets: boolean };
  facets: Record<FacetName, (Count & { label: string })[]>;
  histogram: Bar[];
}

const MINUTE_MS = 60_000;
const MAX_BARS = 64;
const steps = [
  ...[1, 5, 15].map((minutes) => minutes * MINUTE_MS),
  ...[1, 2, 6, 12].map((hours) => hours * HOUR_MS),
  ...[1, 2, 7, 28, 364].map((days) => days * DAY_MS),
];

function stepFor({ from, to }: Span, least = 0): number {
  const length = to.getTime() - from.getTime();
  return steps.find((step) => step >= least && length / step <= MAX_BARS) ?? Math.max(...steps);
}

/** The filter's span, within what the trail still holds: tallies also count what was pruned. */
async function spanOf(workspaceId: string, { from, to }: EventFilter): Promise<Span | null> {
  const held = await db().linkBlock.aggregate({
    where: { workspaceId },
    _min: { firstAt: true },
    _max: { lastAt: true },
  });
  const [{ firstAt }, { lastAt }] = [held._min, held._max];
  if (!firstAt || !lastAt) return null;
  const [start, end] = [floorToQuarter(firstAt), endOfQuarter(lastAt > new Date() ? lastAt : new Date())];
  const span = { from: from && from > start ? from : start, to: to && to < end ? to : end };
  return span.from < span.to ? span : null;
}

function barsFromSample({ whole, events }: Sample, span: Span, timeZone: string): Bar[] {
  // Before the oldest of a sample nothing is known, and must not be drawn as zero.
  const known = whole ? span : { ...span, from: new Date(Math.min(...events.map(({ time }) => time))) };
  const spans = cutIntoBars(known, stepFor(known), timeZone);
  const starts = spans.map(({ from }) => from.getTime());
  return toBars(
    spans,
    events.map(({ time, allowed, attempts }) => ({
      span: starts.findLastIndex((start) => start <= time),
      allowed,
      count: 1,
      attempts,
    })),
  );
}

type Figures = Pick<EventSummary, "exact" | "histogram"> & { facets: FacetCounts };

async function figuresOf(principal: Principal, filter: EventFilter, timeZone: string): Promise<Figures> {
  const query = toLinkQuery(principal, filter);
  await catchUp(query.workspaceId);
  const exact = { total: true, facets: true };
  const span = await spanOf(query.workspaceId, filter);
  if (!span) return { exact, facets: toFacets(() => []), histogram: [] };

  const narrowing = isOnQuarter(span.from) && isOnQuarter(span.to) ? narrowingOf(principal, filter) : null;
  const tallied = async (): Promise<Bar[] | null> =>
    narrowing && barsFromTallies(narrowing, cutIntoBars(span, stepFor(span, QUARTER_MS), timeZone));
  const wantsFinerBars = stepFor(span) < QUARTER_MS;
  if (narrowing && !narrowing.dimension && !wantsFinerBars) {
    const [facets, histogram] = await Promise.all([facetsFromTallies(narrowing, span), tallied()]);
    return { exact, facets, histogram: histogram ?? [] };
  }
  const sample = await sampleEvents(query);
  const bars = sample.whole ? null : await tallied();
  return {
    exact: { total: sample.whole || bars !== null, facets: sample.whole },
    facets: sample.facets,
    histogram: bars ?? barsFromSample(sample, span, timeZone),
  };
}

/** How many events match, when they happened, and the commonest values among them. */
export async function summarizeEvents(
  principal: Principal,
  filter: EventFilter,
  timeZone: string,
): Promise<EventSummary> {
  const { exact, facets, histogram } = await figuresOf(principal, filter, timeZone);
  if (!can(principal, "audit:inspect")) facets.source = [];
  const nameOf = await actorNamer(
    principal.workspace.id,
    facets.actor.map(({ value }) => value),
  );
  const labelled = Object.entries(facets).map(([name, counts]) => [
    name,
    counts.map((count) => ({ ...count, label: name === "actor" ? nameOf(count.value) : count.value })),
  ]);
  return {
    total: histogram.reduce((sum, { allowed, other }) => sum + allowed + other, 0),
    exact,
    facets: Object.fromEntries(labelled) as EventSummary["facets"],
    histogram,
  };
}
