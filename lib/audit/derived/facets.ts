import { slugSchema } from "@/lib/platform/input";
import type { EventRecord } from "../event-record";
import type { Result } from "../event-vocabulary";

/** An event with what the sealer works out about it. */
export interface PlacedEvent extends EventRecord {
  team: string | null;
  run_id: string | null;
}

export const dimensions = ["actor", "actor_type", "team", "action", "endpoint", "source", "client"] as const;
export type Dimension = (typeof dimensions)[number];

/** The value of a dimension that an event does not have. No team's, endpoint's or source's name can be this. */
export const NONE = "(none)";

type Faceted = Pick<
  PlacedEvent,
  | "kind"
  | "action"
  | "outcome"
  | "concealed"
  | "surface"
  | "endpoint"
  | "actor_id"
  | "actor_type"
  | "client"
  | "team"
  | "target_type"
  | "target_name"
  | "details"
> & { reason?: string | null };

export function resultOf({ outcome, concealed, details, reason }: Faceted): Result {
  if (outcome !== "denied") return outcome as Result;
  // Events from before the chain have no error code.
  if (details?.error === "rate_limited" || reason?.startsWith("Rate limit reached")) return "limited";
  return concealed ? "concealed" : "denied";
}

export function argumentOf({ details }: Pick<EventRecord, "details">, name: string): string | undefined {
  const value = (details?.arguments as Record<string, unknown> | null | undefined)?.[name];
  return typeof value === "string" ? value : undefined;
}

export function askedSource(event: Pick<EventRecord, "details">): string | undefined {
  const asked = argumentOf(event, "source");
  return asked === undefined ? undefined : slugSchema.safeParse(asked).data;
}

/** Those that it served, asked for or acted on. */
function sourcesOf(event: Faceted): string[] {
  const served = (event.details?.documents ?? []).map(({ source }) => source);
  const target = event.target_type === "source" ? event.target_name : null;
  return [...new Set([...served, askedSource(event) ?? [], target ?? []].flat())];
}

export const TOOLS_ENDPOINT = "/api/v1/tools";

function endpointOf({ endpoint, kind, surface }: Faceted): string {
  if (endpoint !== null || kind !== "tool") return endpoint ?? NONE;
  return { mcp: "/mcp", rest: TOOLS_ENDPOINT, cli: TOOLS_ENDPOINT }[surface] ?? NONE;
}

/** Searches, facets and tallies all go by this, so they agree. */
export function facetsOf(event: Faceted): Record<Dimension, string[]> {
  return {
    actor: [event.actor_id],
    actor_type: [event.actor_type],
    team: [event.team ?? NONE],
    action: [event.action],
    endpoint: [endpointOf(event)],
    source: sourcesOf(event),
    client: [event.client ?? NONE],
  };
}
