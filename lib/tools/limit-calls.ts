import type { KeyCaller } from "@/lib/access/authenticate-key";
import { countInFlood } from "@/lib/audit/floods";
import { AppError } from "@/lib/platform/errors";
import { tally } from "@/lib/platform/rate-limit";
import { refusalEvent, refuseCall, UNKNOWN_TOOL } from "./call-tool";
import { tools } from "./tool-list";

/** Past this many in a minute, refused calls lose their client's name: a caller could send a new one each time. */
const NAMED_REFUSALS = 1000;

/** Counts a tool call against its key's limit, which MCP and REST share, and reports it in `headers`. */
export async function chargeCall(agent: KeyCaller, tool: string, headers: Headers): Promise<KeyCaller> {
  const limit = agent.callsPerMinute;
  if (limit === null) return agent;
  const { count, secondsLeft } = await tally(`calls:${agent.principal.id}`, 60);
  headers.set("x-ratelimit-limit", String(limit));
  headers.set("x-ratelimit-remaining", String(Math.max(0, limit - count)));
  headers.set("x-ratelimit-reset", String(Math.ceil(Date.now() / 1000) + secondsLeft));
  const caller = { ...agent, limit: { used: count, of: limit } };
  if (count <= limit) return caller;

  // Clients show their model the message and none of the headers.
  const error = new AppError("rate_limited", `Rate limit reached. Retry in ${secondsLeft} s.`, {
    retryAfterSeconds: secondsLeft,
  });
  if (count === limit + 1) return refuseCall(caller, tool, undefined, error);
  // The rest are only counted: a limit that let a flood into the trail would protect nothing.
  const name = tools.some((known) => known.name === tool) ? tool : UNKNOWN_TOOL;
  const client = count > limit + NAMED_REFUSALS ? null : caller.client;
  await countInFlood({ ...caller, client }, refusalEvent(caller, name, undefined, error));
  throw error;
}
