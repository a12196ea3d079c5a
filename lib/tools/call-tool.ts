import type { z } from "zod";
import { type Caller, can, requirePermission } from "@/lib/access/principal";
import { noteUse, scopeUse, sourceUse } from "@/lib/access/uses";
import type { EventDetails } from "@/lib/audit/event-record";
import { countInFlood, FLOOD_SECONDS } from "@/lib/audit/floods";
import { describeFailure, type EventInput, recordEvent } from "@/lib/audit/record-event";
import { inBatches } from "@/lib/platform/collections";
import { sha256 } from "@/lib/platform/crypto";
import { AppError } from "@/lib/platform/errors";
import { toAppError } from "@/lib/platform/failure";
import { parseInput } from "@/lib/platform/input";
import { tally } from "@/lib/platform/rate-limit";
import { estimateTokens } from "@/lib/platform/text";
import { traced } from "@/lib/platform/tracing";
import { noteTrialCall } from "./authenticate-trial";
import type { Tool } from "./define-tool";
import { maskText, withoutSecrets } from "./mask-arguments";
import { packAnswer } from "./stored-answer";
import { toolsAt } from "./tool-list";

export interface ToolAnswer<Output = unknown> {
  output: Output;
  text: string;
}

/** The action of a call that names no tool that we could count it under. */
export const UNKNOWN_TOOL = "(unknown)";
const DOCUMENTS_PER_EVENT = 200;
const SINGLE_MALFORMED_CALLS = 10;

/** Models often send null for an argument that they mean to leave out. */
function withoutNulls(args: unknown): unknown {
  if (args === null || typeof args !== "object" || Array.isArray(args)) return args ?? {};
  return Object.fromEntries(Object.entries(args).filter(([, value]) => value !== null));
}

/** What was asked, and with which rights. */
function circumstancesOf({ principal, limit, endpoint }: Caller, args: unknown): EventDetails {
  const { permissions, groupIds, reach } = principal;
  return {
    arguments: withoutSecrets(args),
    tools: toolsAt(endpoint).flatMap(({ name, scope }) => (can(principal, scope) ? name : [])),
    access: { scopes: [...permissions], groups: [...groupIds], reach: [...reach] },
    limit,
  };
}

/** An evaluation's calls are on record as reads, which neither usage nor the watch list counts. */
const kindOf = ({ trial }: Caller): "read" | "tool" => (trial ? "read" : "tool");

export function refusalEvent(caller: Caller, name: string, args: unknown, error: AppError): EventInput {
  const failure = describeFailure(error);
  return {
    kind: kindOf(caller),
    action: maskText(name),
    ...failure,
    reason: maskText(failure.reason),
    details: { ...circumstancesOf(caller, args), error: error.code },
  };
}

/** Records a call that was refused, and throws the refusal. */
export async function refuseCall(
  caller: Caller,
  name: string,
  args: unknown,
  error: AppError,
): Promise<never> {
  await recordEvent(caller, refusalEvent(caller, name, args, error));
  throw error;
}

/** For a message that never got as far as a tool. No rate limit holds those back, so many are summarized. */
export async function recordMalformed(caller: Caller, error: AppError): Promise<void> {
  const event = refusalEvent(caller, UNKNOWN_TOOL, undefined, error);
  const { count } = await tally(`malformed:${caller.principal.id}`, FLOOD_SECONDS);
  await (count > SINGLE_MALFORMED_CALLS
    ? countInFlood({ ...caller, client: null }, event)
    : recordEvent(caller, event));
}

/** The one way to run a tool, from any surface. The answer is returned only once its event is durable. */
export async function runTool<Output extends z.ZodType>(
  tool: Tool<z.ZodType, Output>,
  caller: Caller,
  args: unknown,
): Promise<ToolAnswer<z.output<Output>>> {
  try {
    requirePermission(caller.principal, tool.scope);
    const input = parseInput(tool.input, withoutNulls(args));
    const result = await traced(`tool ${tool.name}`, {}, () => tool.run(caller.principal, input));
    const { documents, quotes = [], notes, denials = [] } = result;
    const output = tool.output.parse(result.output);
    const text = tool.render(output);
    for (const reason of denials)
      await recordEvent(caller, {
        kind: "read",
        action: tool.name,
        outcome: "denied",
        concealed: true,
        reason,
      });
    const [listed = [], ...further] = inBatches(documents, DOCUMENTS_PER_EVENT);
    for (const more of further)
      await recordEvent(caller, {
        kind: "read",
        action: tool.name,
        outcome: "allowed",
        details: { documents: more },
      });
    await recordEvent(caller, {
      kind: kindOf(caller),
      action: tool.name,
      outcome: "allowed",
      tokens: estimateTokens(text),
      details: {
        ...circumstancesOf(caller, args),
        ...notes,
        documents: listed,
        result_hash: sha256(JSON.stringify(output)),
        text_hash: sha256(text),
      },
      // A replay and a purge go by the event's own documents.
      answer: further.length > 0 ? undefined : packAnswer(output, quotes),
    });
    const uses = [scopeUse(tool.scope), ...documents.map(({ source }) => sourceUse(source))];
    await (caller.trial
      ? noteTrialCall(caller.trial, tool.name, documents)
      : noteUse(caller.principal, uses));
    return { output, text };
  } catch (thrown) {
    return refuseCall(caller, tool.name, args, toAppError(thrown, caller.requestId));
  }
}

export function callTool(name: string, caller: Caller, args: unknown): Promise<ToolAnswer> {
  const tools = toolsAt(caller.endpoint);
  const tool = tools.find((candidate) => candidate.name === name);
  if (tool) return runTool(tool, caller, args);
  const known = tools.map((each) => each.name).join(", ");
  return refuseCall(
    caller,
    name,
    args,
    new AppError("tool_not_found", `No tool is named "${name.slice(0, 100)}". There are: ${known}.`),
  );
}
