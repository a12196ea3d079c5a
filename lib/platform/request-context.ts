import { randomUUID } from "node:crypto";

/** Our HTTP server sets these on each request, over whatever the client sent. */
export const REQUEST_ID_HEADER = "x-request-id";
export const CLIENT_ADDRESS_HEADER = "x-colophon-client-address";
export const REQUEST_PATH_HEADER = "x-colophon-path";
export const NONCE_HEADER = "x-colophon-nonce";

/** Lets the operator key, a parent's key, a token or a signed-in browser choose a workspace. */
export const WORKSPACE_HEADER = "colophon-workspace";

/** Groups an agent's calls into a run. Over MCP, RUN_META in a call's `_meta` does too. */
export const RUN_HEADER = "colophon-run";
export const RUN_META = "colophon/run";
export const MAX_RUN_LENGTH = 200;

export type Surface = "console" | "mcp" | "rest" | "cli" | "system";

/** How a request arrived. */
export interface RequestContext {
  surface: Surface;
  requestId: string;
  address: string | null;
  client: string | null;
  /** By `performance.now()`. Absent when nobody waits for an answer. */
  startedAt?: number;
  /** The path that an agent called. */
  endpoint?: string;
  /** The run id that an agent sent. */
  run?: string | null;
}

export function contextFrom(headers: Headers, surface: Surface): RequestContext {
  return {
    surface,
    requestId: headers.get(REQUEST_ID_HEADER) ?? randomUUID(),
    address: headers.get(CLIENT_ADDRESS_HEADER),
    client: headers.get("user-agent")?.slice(0, 200) ?? null,
    startedAt: performance.now(),
    run: headers.get(RUN_HEADER)?.trim().slice(0, MAX_RUN_LENGTH) || null,
  };
}

export function systemContext(): RequestContext {
  return { surface: "system", requestId: randomUUID(), address: null, client: null };
}

export const CLI_USER_AGENT = "colophon-cli";

/** The CLI is a REST client. It is told apart only to make the trail easier to read. */
export function apiContext(headers: Headers): RequestContext {
  return contextFrom(headers, headers.get("user-agent") === CLI_USER_AGENT ? "cli" : "rest");
}
