import { db, Prisma } from "@/lib/platform/db";
import { NONE } from "../derived/facets";
import { jsonRows, linkedEvent } from "../event-sql";
import { type LinkQuery, linksMatching } from "../find-links";
import { type FacetCounts, type FacetName, toFacets } from "./counts";

/** How many of the newest matches are counted one by one. */
export const SAMPLE_SIZE = 2000;

export interface Sample {
  /** It holds every match. */
  whole: boolean;
  facets: FacetCounts;
  events: { time: number; allowed: boolean; attempts: number }[];
}

type Row = Record<Exclude<FacetName, "source">, string | null> & {
  source: string[];
  time: number;
  repeats: number;
};

export async function sampleEvents(query: LinkQuery): Promise<Sample> {
  const found = await jsonRows<Row>(
    db(),
    Prisma.sql`
      SELECT e.kind, e.outcome, e.surface, e."actorId" AS actor, l.team, e.action, l.sources AS source, e.client,
        e.repeats, extract(epoch FROM l.at) * 1000 AS time
      FROM (${linksMatching(query, { limit: SAMPLE_SIZE + 1 })}) AS l, ${linkedEvent}`,
  );
  const rows = found.slice(0, SAMPLE_SIZE);
  return {
    whole: found.length <= SAMPLE_SIZE,
    facets: toFacets((name) =>
      rows.flatMap((row) => [row[name] ?? NONE].flat().map((value) => ({ value, count: 1 }))),
    ),
    events: rows.map(({ time, outcome, repeats }) => ({
      time,
      allowed: outcome === "allowed",
      attempts: repeats,
    })),
  };
}
