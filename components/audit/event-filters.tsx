import type { ReactNode } from "react";
import type { EventFilter } from "@/lib/audit/event-filter";
import { eventKinds, outcomes, surfaces } from "@/lib/audit/event-vocabulary";
import type { FacetName } from "@/lib/audit/summary/counts";
import type { EventSummary } from "@/lib/audit/summary/summarize-events";
import { auditPeriods } from "@/lib/console/audit-query";
import type { Query } from "@/lib/console/search-params";
import { describeSpan, formatIn } from "../charts/span-labels";
import { type Chip, Filters, type SelectFilter } from "../ui/filters";
import { formatNumber, sentenceCase } from "../ui/format";
import { kindLabels, surfaceLabels } from "./event-labels";
import { RangeButton } from "./range-button";

interface EventFiltersProps {
  filter: EventFilter;
  summary: EventSummary;
  query: Query;
  timeZone: string;
  nameOf(id: string): string;
}

const facets: {
  name: FacetName;
  label: string;
  known?: readonly string[];
  say?(value: string): string | undefined;
}[] = [
  { name: "kind", label: "Kind", known: eventKinds, say: (value) => kindLabels[value] },
  { name: "outcome", label: "Outcome", known: outcomes, say: sentenceCase },
  { name: "surface", label: "Through", known: surfaces, say: (value) => surfaceLabels[value] },
  { name: "actor", label: "Actor" },
  { name: "team", label: "Team" },
  { name: "action", label: "Action" },
  { name: "source", label: "Source" },
  { name: "client", label: "Client" },
];

function selectsOf({ summary, query, nameOf }: EventFiltersProps): SelectFilter[] {
  return facets.flatMap(({ name, label, known = [], say }) => {
    const [counted, chosen] = [summary.facets[name], query.get(name)];
    const values = new Set([...known, ...counted.map(({ value }) => value), ...(chosen ? [chosen] : [])]);
    const options = [...values].map((value) => {
      const found = counted.find((each) => each.value === value);
      const text = say?.(value) ?? found?.label ?? (name === "actor" ? nameOf(value) : value);
      // With one value chosen, the others were not counted.
      const count = chosen ? "" : ` (${formatNumber(found?.count ?? 0)}${summary.exact.facets ? "" : "+"})`;
      return { value, label: text.slice(0, 60) + count };
    });
    return options.length > 0 ? [{ name, label, options }] : [];
  });
}

function describeRange({ from, to }: EventFilter, timeZone: string): string | undefined {
  const say = (time: Date): string =>
    `${formatIn(timeZone, "day", time)}, ${formatIn(timeZone, "clock", time)}`;
  if (from && to) return describeSpan({ from, to }, timeZone);
  return from ? `From ${say(from)}` : to && `Before ${say(to)}`;
}

/** The filters that links from other pages set. */
function chipsOf({ filter, query, timeZone, nameOf }: EventFiltersProps): Chip[] {
  const { about, path, run, revision, signal, meter, refusal, endpoint, actor_type } = filter;
  const labels = {
    "from to": !query.get("period") && describeRange(filter, timeZone),
    about: about && `By or about ${nameOf(about)}`,
    path: path && `Document ${path}`,
    revision: revision && "One revision",
    run: run && "One run",
    signal: signal && "A finding's evidence",
    meter: meter && `Metered as ${surfaceLabels[meter]}`,
    refusal: refusal && { error: "Errors", denial: "Denials", limit: "Limit hits" }[refusal],
    endpoint: endpoint && `Endpoint ${endpoint}`,
    actor_type: actor_type && `Actor type ${actor_type}`,
  };
  return Object.entries(labels).flatMap(([names, label]) =>
    label ? [{ label, names: names.split(" ") }] : [],
  );
}

export function EventFilters(props: EventFiltersProps): ReactNode {
  const periods = Object.entries(auditPeriods).map(([value, { label }]) => ({ value, label }));
  return (
    <Filters
      search="Search words or a request id"
      selects={[
        { name: "period", label: "Time", options: periods, replaces: ["from", "to"] },
        ...selectsOf(props),
      ]}
      chips={chipsOf(props)}
      compact
    >
      <RangeButton from={props.filter.from} to={props.filter.to} />
    </Filters>
  );
}
