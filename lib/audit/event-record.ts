// An event as the chain hashes it, as an export holds it and as a feed sends it. A released chain
// depends on every rule here, so a field may be added, as null for earlier events, but never changed.
import { canonicalJson, hashOf, sha256 } from "@/lib/platform/crypto";

export interface DocumentAddress {
  source: string;
  version: string;
  path: string;
}

export interface ServedDocument extends DocumentAddress {
  release?: number;
  revision?: string;
  status?: string;
  tokens?: number;
  /** Another document of the same answer. */
  superseded_by?: DocumentAddress;
}

/** What an agent said of its work, with the documents that it may read. */
export interface OutcomeReport {
  cited: DocumentAddress[];
  conflicts: { documents: DocumentAddress[]; note?: string }[];
  misled: (DocumentAddress & { note?: string })[];
  guessed: string[];
}

export interface EventDetails {
  arguments?: unknown;
  documents?: ServedDocument[];
  /** The tools that the caller was shown. */
  tools?: string[];
  access?: { scopes: string[]; groups: string[]; reach: { sourceId?: string | null; path: string }[] };
  result_hash?: string;
  text_hash?: string;
  /** False for a search that found nothing, or little of what was asked. */
  useful?: boolean;
  report?: OutcomeReport;
  limit?: { used: number; of: number };
  error?: string;
  before?: object;
  after?: object;
  approval?: { hash: string; self_approved: boolean; comment: string | null };
  /** Stands in for all the rest. */
  erased?: { type: "erasure"; workspace: string; event: string; by: string; at: string; signature: string };
  [other: string]: unknown;
}

export interface EventContent {
  at: string;
  request_id: string;
  kind: string;
  action: string;
  outcome: string;
  concealed: boolean;
  reason: string | null;
  surface: string;
  /** The surface and the action, such as mcp/search_docs. */
  source: string;
  endpoint: string | null;
  actor_type: string;
  actor_id: string;
  actor_name: string;
  address: string | null;
  client: string | null;
  run: string | null;
  target_type: string | null;
  target_id: string | null;
  target_name: string | null;
  latency_ms: number | null;
  tokens: number | null;
  repeats: number;
  /** Both are null where a reader may not see them. */
  details: EventDetails | null;
  salt: string | null;
}

export interface EventRecord extends EventContent {
  id: string;
}

export interface Checkpoint {
  type: "checkpoint";
  workspace: string;
  /** The checkpoint before this one, so that none can be dropped. */
  after: number;
  seq: number;
  hash: string;
  at: string;
  signature: string;
}

export type Origin = "stamped" | "earlier" | "foreign";

export interface SealedEvent extends EventRecord {
  seq: number;
  origin: Origin;
  digest: string;
  prev: string;
  hash: string;
  checkpoint?: Checkpoint | null;
}

export const NO_HASH = "0".repeat(64);

/** Its details tell who asked for what. */
export function isPrivate({ kind }: Pick<EventContent, "kind">): boolean {
  return kind === "tool" || kind === "read";
}

/** An invalid call's reason quotes its arguments, so it is hidden and erased with them. */
export function hasPrivateReason(event: Pick<EventContent, "kind" | "outcome">): boolean {
  return isPrivate(event) && event.outcome === "invalid";
}

export function withoutPrivateParts<Event extends EventContent>(event: Event): Event {
  if (!isPrivate(event)) return event;
  return { ...event, details: null, salt: null, reason: hasPrivateReason(event) ? null : event.reason };
}

export function digestOf(event: EventContent): string {
  const reason = hasPrivateReason(event) ? event.reason : null;
  return sha256(event.salt ?? "", canonicalJson({ details: event.details, reason }));
}

const unhashed = new Set(["details", "salt", "hash", "checkpoint", "seq"]);

/**
 * Covers every field that is not null, known or not, and the details by their `digest`. `seq` is left to
 * the checkpoints: an event that was only moved then still matches its hash, and can be told from a changed one.
 */
export function hashOfEvent(workspace: string, event: EventContent & { digest: string }): string {
  const isHashed = ([name, value]: [string, unknown]): boolean =>
    value !== null && !unhashed.has(name) && !(name === "reason" && hasPrivateReason(event));
  return hashOf([workspace, Object.fromEntries(Object.entries(event).filter(isHashed))]);
}

/** JSON that stays text wherever it is pasted, and survives being saved in any encoding. */
export function inertJson(value: unknown): string {
  const escaped = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify(value).replace(/[<>\u007f-\uffff]/g, escaped);
}
