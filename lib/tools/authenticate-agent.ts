import { authenticateKey, bearerOf, type KeyCaller, refuseCredential } from "@/lib/access/authenticate-key";
import { findProvider } from "@/lib/access/identity-provider";
import { KEY_PREFIX } from "@/lib/access/key-format";
import { authenticateToken } from "@/lib/access/provider/authenticate-token";
import { AppError } from "@/lib/platform/errors";
import { invalidField, slugSchema } from "@/lib/platform/input";
import { type RequestContext, WORKSPACE_HEADER } from "@/lib/platform/request-context";
import { z } from "zod";
import { authenticateTrial, TRIAL_PREFIX } from "./authenticate-trial";
import { refuseCall } from "./call-tool";

async function identify(headers: Headers, context: RequestContext): Promise<KeyCaller> {
  const bearer = await bearerOf(headers, context);
  if (bearer.startsWith(TRIAL_PREFIX)) return authenticateTrial(bearer, headers, context);
  const provider = bearer.startsWith(KEY_PREFIX) ? null : await findProvider();
  return provider?.acceptTokens
    ? authenticateToken(provider, bearer, headers, context)
    : authenticateKey(headers, context);
}

/** An agent calls with a key, an access token of the company's provider, or an evaluation's secret. */
export async function authenticateAgent(headers: Headers, context: RequestContext): Promise<KeyCaller> {
  const caller = await identify(headers, context);
  if (!caller.closedByPlan) return caller;
  const error = new AppError(
    "agent_access_off",
    `The plan "${caller.closedByPlan}" has no agent access. The operator can change it.`,
  );
  return refuseCredential(
    context,
    caller.principal.type === "token" ? "token" : "key",
    caller.principal,
    error,
  );
}

const selection = z.looseObject({ workspace: slugSchema.nullish() });

/** An MCP client's headers are fixed, so any tool also takes the argument `workspace`, which beats the header. */
export async function selectWorkspace(
  caller: KeyCaller,
  headers: Headers,
  tool: string,
  given: unknown,
): Promise<{ caller: KeyCaller; args: unknown }> {
  if (given === null || typeof given !== "object" || !("workspace" in given)) return { caller, args: given };
  const parsed = selection.safeParse(given);
  if (!parsed.success)
    return refuseCall(caller, tool, given, invalidField("workspace", parsed.error.issues[0]?.message ?? ""));
  const { workspace, ...args } = parsed.data;
  if (!workspace || workspace === caller.principal.workspace.slug) return { caller, args };
  const selecting = new Headers(headers);
  selecting.set(WORKSPACE_HEADER, workspace);
  return { caller: await authenticateAgent(selecting, caller), args };
}
