// Fills a workspace with synthetic events, stamped as real ones are, for the instance's own worker to seal.
import { randomUUID } from "node:crypto";
import type { EventContent } from "@/lib/audit/event-record";
import { stampFor } from "@/lib/audit/write-event";

export interface Cast {
  workspaceId: string;
  keys: { id: string; name: string; groupIds: string[] }[];
  documents: { source: string; version: string; path: string; revision: string }[];
}

const clients = ["claude-code/2.1", "codex/0.177", "gemini-cli/0.72", "cursor/2.4", "node", "curl/8.5"];
const tools = ["search_docs", "read_doc", "list_sources", "report_outcome"];

let state = 1;
const random = (): number => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
/** The first items far more often than the last. */
const skewed = (count: number, power = 2): number => Math.floor(random() ** power * count);
const hex = (): string => (randomUUID() + randomUUID()).replaceAll("-", "");

/** Of 5,000 made-up words. */
export const wordAt = (index: number): string => `w${index.toString(36)}x`;

function callOf({
  documents,
}: Cast): Pick<EventContent, "action" | "outcome" | "reason" | "tokens" | "details"> {
  const pick = (): Cast["documents"][number] =>
    documents[skewed(documents.length, 3)] as Cast["documents"][number];
  const roll = random();
  const { source, path } = pick();
  const refused = { action: "read_doc", tokens: null, details: { arguments: { source, path } } };
  if (roll < 0.01) return { ...refused, outcome: "denied", reason: `Not cleared for ${source}.` };
  if (roll < 0.03) return { ...refused, outcome: "invalid", reason: `${source} has no document "${path}".` };

  const query = Array.from({ length: 3 + skewed(4, 1) }, () => wordAt(skewed(5000, 3))).join(" ");
  const [action, args, count] =
    roll < 0.7
      ? ["search_docs", { query }, roll < 0.06 ? 0 : 3]
      : roll < 0.97
        ? ["read_doc", { source, path }, 1]
        : ["list_sources", {}, 0];
  const served = Array.from({ length: count }, () => ({
    ...pick(),
    release: 1,
    status: "current",
    tokens: 250,
  }));
  const details = {
    arguments: args,
    documents: served,
    useful: count > 0,
    result_hash: hex(),
    text_hash: hex(),
  };
  return { action, outcome: "allowed", reason: null, tokens: 40 + count * 300, details };
}

function eventAt(cast: Cast, time: number): EventContent {
  const index = skewed(cast.keys.length);
  const key = cast.keys[index] as Cast["keys"][number];
  const surface = index % 5 === 4 ? "rest" : "mcp";
  const { details, ...call } = callOf(cast);
  const access = { scopes: ["doc:read"], groups: key.groupIds, reach: [] };
  return {
    ...call,
    at: new Date(time).toISOString(),
    request_id: randomUUID(),
    kind: "tool",
    concealed: call.outcome === "denied",
    surface,
    source: `${surface}/${call.action}`,
    endpoint: surface === "mcp" ? "/mcp" : "/api/v1/tools",
    actor_type: surface === "mcp" ? "mcp_tool" : "api_key",
    actor_id: key.id,
    actor_name: key.name,
    address: `10.0.${index >> 8}.${index & 255}`,
    client: clients[index % clients.length] ?? null,
    run: null,
    target_type: null,
    target_id: null,
    target_name: null,
    latency_ms: Math.round(8 + 25 * random() + 400 * random() ** 12),
    repeats: 1,
    details: { ...details, tools, access, limit: { used: 1 + skewed(60), of: 500 } },
    salt: hex().slice(0, 32),
  };
}

export const INSERT = `
  WITH added AS (
    INSERT INTO "Event" ("workspaceId", at, "requestId", kind, action, outcome, concealed, reason, surface, endpoint,
      "actorType", "actorId", "actorName", address, client, "latencyMs", tokens, details, salt, stamp)
    SELECT $1, * FROM json_to_recordset($2) AS e(at timestamptz, request_id text, kind text, action text, outcome text,
      concealed boolean, reason text, surface text, endpoint text, actor_type text, actor_id text, actor_name text,
      address text, client text, latency_ms int, tokens int, details jsonb, salt text, stamp text)
    RETURNING "workspaceId", id)
  INSERT INTO "UnsealedEvent" SELECT * FROM added`;

/** The values for INSERT. */
export function batchAt(cast: Cast, times: number[]): string[] {
  const events = times.map((time) => eventAt(cast, time));
  return [
    cast.workspaceId,
    JSON.stringify(events.map((event) => ({ ...event, stamp: stampFor(cast.workspaceId, event) }))),
  ];
}
