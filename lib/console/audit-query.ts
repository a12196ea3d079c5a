import { can, type Principal } from "@/lib/access/principal";
import { floorToQuarter } from "@/lib/audit/derived/cells";
import { type EventFilter, eventFilterShape } from "@/lib/audit/event-filter";
import { DAY_MS, HOUR_MS } from "@/lib/platform/time-zones";
import type { Query } from "./search-params";

export const auditPeriods = {
  "1h": { label: "Last hour", ms: HOUR_MS },
  "24h": { label: "Last 24 hours", ms: DAY_MS },
  "7d": { label: "Last 7 days", ms: 7 * DAY_MS },
  "30d": { label: "Last 30 days", ms: 30 * DAY_MS },
};

const parameterOf = (name: string): string => (name === "actor_id" ? "actor" : name);

/** The Audit page's filters. One that is malformed, or not this viewer's to use, counts as none. */
export function auditFilterOf(principal: Principal, query: Query): EventFilter {
  const filter = Object.fromEntries(
    Object.entries(eventFilterShape).map(([name, schema]) => [
      name,
      schema.safeParse(query.get(parameterOf(name))).data,
    ]),
  ) as EventFilter;
  const period = query.oneOf("period", Object.keys(auditPeriods) as (keyof typeof auditPeriods)[]);
  // From a quarter of an hour, so that tallies can count it.
  if (period) filter.from = floorToQuarter(new Date(Date.now() - auditPeriods[period].ms));
  if (period) filter.to = undefined;
  if (filter.from && filter.to && filter.to <= filter.from) filter.to = undefined;
  if (!filter.source) filter.path = undefined;
  return can(principal, "audit:inspect") ? filter : { ...filter, revision: undefined, signal: undefined };
}

/** Those of the address that did not make it into the filter. The list is wider than its link says. */
export function ignoredParameters(query: Query, filter: EventFilter): string[] {
  return (Object.keys(eventFilterShape) as (keyof EventFilter)[])
    .filter((name) => filter[name] === undefined)
    .map(parameterOf)
    .filter((name) => query.get(name) !== undefined);
}
