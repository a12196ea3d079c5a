import type { Caller } from "@/lib/access/principal";
import type { Tx } from "@/lib/platform/db";
import type { AppError } from "@/lib/platform/errors";
import { maskTokens } from "@/lib/platform/masking/secrets/mask-secrets";
import { noteRequest } from "@/lib/platform/request-scope";
import type { EventDetails } from "./event-record";
import type { EventKind, Outcome } from "./event-vocabulary";
import { type Draft, writeEvent } from "./write-event";

export interface EventTarget {
  type: string;
  id: string;
  name: string;
}

export interface EventInput {
  kind: EventKind;
  action: string;
  outcome: Outcome;
  reason?: string;
  concealed?: boolean;
  target?: EventTarget;
  tokens?: number;
  /** Arguments, results, before and after. Never a secret. */
  details?: object;
  /** What a replay needs. */
  answer?: Uint8Array;
}

const MAX_STRING = 4000;

/** Invalid calls are recorded too, so text may be huge, hold what Postgres refuses, or be a key in the wrong place. */
function storable(text: string): string {
  // Masked before the cut, so that a token across it is still known.
  return maskTokens(text.slice(0, 2 * MAX_STRING))
    .slice(0, MAX_STRING)
    .replace(/\0|\p{Surrogate}/gu, "\uFFFD");
}

const storableOrNull = (text?: string | null): string | null => (text ? storable(text) : null);

function storableJson(value: unknown, depth = 0): unknown {
  if (typeof value === "string") return storable(value);
  if (value === null || typeof value !== "object" || value instanceof Date) return value;
  if (depth > 6) return "…";
  if (Array.isArray(value)) return value.slice(0, 200).map((item) => storableJson(item, depth + 1));
  const entries = Object.entries(value).slice(0, 200);
  return Object.fromEntries(entries.map(([key, item]) => [storable(key), storableJson(item, depth + 1)]));
}

/** The event as it will be stored. The request's log line learns of it here. */
export function draftEvent(caller: Caller, event: EventInput): Draft {
  const { principal, surface, startedAt } = caller;
  const ownType = principal.type === "token" ? "user" : principal.type;
  const action = storable(event.action)
    .slice(0, 100)
    .replace(/\p{Surrogate}/u, "");
  const details = storableJson(event.details ?? {}) as EventDetails;
  noteRequest({
    kind: event.kind,
    action,
    actor: principal.id,
    workspace: principal.workspace.slug,
    decision: event.outcome,
    resultHash: details.result_hash,
  });
  return {
    at: new Date().toISOString(),
    request_id: storable(caller.requestId),
    kind: event.kind,
    action,
    outcome: event.outcome,
    concealed: event.concealed ?? false,
    reason: storableOrNull(event.reason),
    surface,
    source: `${surface}/${action}`,
    endpoint: storableOrNull(caller.endpoint),
    actor_type: surface === "mcp" ? "mcp_tool" : ownType,
    actor_id: principal.id,
    actor_name: storable(principal.name),
    address: storableOrNull(caller.address),
    client: storableOrNull(caller.client),
    run: storableOrNull(caller.run),
    target_type: event.target?.type ?? null,
    target_id: storableOrNull(event.target?.id),
    target_name: storableOrNull(event.target?.name),
    latency_ms: startedAt === undefined ? null : Math.round(performance.now() - startedAt),
    tokens: event.tokens ?? null,
    repeats: 1,
    details,
  };
}

/** Resolves once the event is durable or, given a transaction, part of it. */
export function recordEvent(caller: Caller, event: EventInput, tx?: Tx): Promise<void> {
  return writeEvent(caller.principal.workspace.id, draftEvent(caller, event), { answer: event.answer, tx });
}

/** How a failure reads in the trail. A forbidden thing that answered "not found" is a denial here. */
export function describeFailure(error: AppError): { outcome: Outcome; reason: string; concealed: boolean } {
  const denied = error.extras.denial !== undefined || [401, 403, 429].includes(error.status);
  const outcome = denied ? "denied" : error.status >= 500 ? "failed" : "invalid";
  return {
    outcome,
    reason: error.extras.denial ?? error.message,
    concealed: error.extras.denial !== undefined,
  };
}
