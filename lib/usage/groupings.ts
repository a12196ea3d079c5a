import type { Dimension } from "@/lib/audit/derived/facets";

export const groupings = ["key", "team", "tool", "endpoint", "source", "client"] as const;
export type Grouping = (typeof groupings)[number];

/** A person who calls with a token, or searches in the console, is among the keys. */
export const dimensionOf = {
  key: "actor",
  team: "team",
  tool: "action",
  endpoint: "endpoint",
  source: "source",
  client: "client",
} as const satisfies Record<Grouping, Dimension>;
