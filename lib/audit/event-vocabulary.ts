export const eventKinds = ["tool", "command", "sign_in", "read", "export"] as const;
export const outcomes = ["allowed", "held", "denied", "invalid", "failed"] as const;
export const surfaces = ["mcp", "rest", "cli", "console", "system"] as const;
export const actorTypes = ["user", "api_key", "mcp_tool", "system"] as const;
export type EventKind = (typeof eventKinds)[number];
export type Outcome = (typeof outcomes)[number];

/** Usage is metered by these. The command line is a REST client. */
export const meters = ["mcp", "rest", "console"] as const;
export type Meter = (typeof meters)[number];

export function meterOf(surface: string): string {
  return surface === "cli" ? "rest" : surface;
}

/** Usage sorts the calls that got no answer into these. */
export const refusals = ["error", "denial", "limit"] as const;
export type Refusal = (typeof refusals)[number];

/** An outcome, with two kinds of denial told apart: one answered as "not found", and a rate limit. */
export const results = [...outcomes, "concealed", "limited"] as const;
export type Result = (typeof results)[number];

export function outcomeOfResult(result: Result): Outcome {
  return result === "concealed" || result === "limited" ? "denied" : result;
}

export const refusalOfResult: Partial<Record<Result, Refusal>> = {
  invalid: "error",
  failed: "error",
  denied: "denial",
  concealed: "denial",
  limited: "limit",
};

/** The action of a console page that was refused. */
export const PAGE_VIEW = "page.view";
