import {
  createMcpHandler,
  isLegacyRequest,
  WebStandardStreamableHTTPServerTransport,
} from "@modelcontextprotocol/server";
import { z } from "zod";
import type { KeyCaller } from "@/lib/access/authenticate-key";
import { can } from "@/lib/access/principal";
import { AppError } from "@/lib/platform/errors";
import { toAppError } from "@/lib/platform/failure";
import { problemResponse, readJson, requireOwnOrigin } from "@/lib/platform/http";
import { contextFrom } from "@/lib/platform/request-context";
import { traced } from "@/lib/platform/tracing";
import { authenticateAgent } from "./authenticate-agent";
import { recordMalformed, runTool } from "./call-tool";
import type { Tool } from "./define-tool";
import { introduce } from "./introduce";
import { chargeCall } from "./limit-calls";
import { type Agent, serverFor } from "./mcp-server";
import { findResource } from "./policy/resources";
import { serveSubscription } from "./policy/subscription";
import { withChallenge } from "./protected-resource";
import { type Endpoint, endpointAt } from "./tool-list";

const withId = z.object({ id: z.union([z.string(), z.number()]) });
/** Each message that reads anything, or holds a stream open, with what it names. */
const chargedCall = z.union([
  withId.extend({
    method: z.enum(["tools/call", "prompts/get"]),
    params: z.object({ name: z.string(), arguments: z.unknown().optional() }),
  }),
  withId.extend({ method: z.literal("resources/read"), params: z.object({ uri: z.string() }) }),
  withId.extend({ method: z.literal("subscriptions/listen"), params: z.unknown() }),
]);
type ChargedCall = z.output<typeof chargedCall>;

const handler2026 = createMcpHandler(
  ({ authInfo }) => serverFor(authInfo?.extra?.caller as Agent, { subscribe: true }),
  {
    legacy: "reject",
  },
);

async function exchange(request: Request, parsedBody: unknown, caller: Agent): Promise<Response> {
  if (!(await isLegacyRequest(request, parsedBody))) {
    const listens = (parsedBody as { method?: unknown }).method === "subscriptions/listen";
    if (listens && caller.at.resources.length > 0) return serveSubscription(request, parsedBody, caller);
    const authInfo = { token: "", clientId: caller.principal.id, scopes: [], extra: { caller } };
    return handler2026.fetch(request, { authInfo, parsedBody });
  }
  // The SDK's own 2025 fallback always opens an event stream, which is slower for both sides than one JSON body.
  const server = serverFor(caller, { subscribe: false });
  const transport = new WebStandardStreamableHTTPServerTransport({
    sessionIdGenerator: undefined,
    enableJsonResponse: true,
  });
  await server.connect(transport);
  return transport.handleRequest(request, { parsedBody }).finally(() => server.close());
}

function targetOf(
  { tools, prompts, resources }: Endpoint,
  message: ChargedCall,
): { tool?: Tool; name?: string; args?: unknown } {
  if (message.method === "subscriptions/listen") return {};
  if (message.method === "resources/read") {
    const found = findResource(resources, message.params.uri);
    return { tool: found?.resource.tool, name: found?.resource.tool.name, args: found?.args };
  }
  const { name, arguments: args } = message.params;
  return {
    tool: (message.method === "tools/call" ? tools : prompts).find((each) => each.name === name),
    name,
    args,
  };
}

/** A tool cannot set the HTTP status, so the limit and the scope are settled before the SDK sees the call. */
async function admitCall(
  unadmitted: KeyCaller,
  endpoint: Endpoint,
  message: ChargedCall,
  headers: Headers,
): Promise<KeyCaller> {
  const { tool, name = message.method, args } = targetOf(endpoint, message);
  const caller = await chargeCall(unadmitted, name, headers);
  // runTool refuses it, on record.
  if (tool && !can(caller.principal, tool.scope)) await runTool(tool, caller, args);
  return caller;
}

async function readMessage(request: Request): Promise<object> {
  const message = await readJson(request);
  // A batch would run many calls for the price of one.
  if (typeof message === "object" && message && !Array.isArray(message)) return message;
  throw new AppError("invalid_input", "Send one JSON-RPC message a request.");
}

/** /mcp and /mcp/NAME: stateless, for the 2025 and the 2026 revisions of the protocol. */
export async function serveMcp(request: Request): Promise<Response> {
  const endpoint = endpointAt(new URL(request.url).pathname);
  const context = { ...contextFrom(request.headers, "mcp"), endpoint: endpoint?.path };
  const headers = new Headers();
  let call: ChargedCall | undefined;
  try {
    if (!endpoint)
      throw new AppError("not_found", "No MCP endpoint has this name. Connect to /mcp or /mcp/policy.");
    requireOwnOrigin(request);
    const agent = await authenticateAgent(request.headers, context);
    const message = await readMessage(request).catch(async (thrown: unknown) => {
      const error = toAppError(thrown, context.requestId);
      await recordMalformed(agent, error);
      throw error;
    });
    const { traceparent, ...introduction } = await introduce(agent, message);
    const introduced = { ...agent, ...introduction };
    call = chargedCall.safeParse(message).data;
    const caller = call ? await admitCall(introduced, endpoint, call, headers) : introduced;

    const exchanging: Agent = {
      ...caller,
      at: endpoint,
      headers: request.headers,
      progress: { reachedTool: false },
    };
    const exchanged = (): Promise<Response> => exchange(request, message, exchanging);
    // Over a connection that outlives one trace, a client can only send it with the message.
    const response = await (traceparent
      ? traced("mcp message", { parent: traceparent }, exchanged)
      : exchanged());
    const isCall = "method" in message && message.method === "tools/call";
    const isStreamed = response.headers.get("content-type")?.startsWith("text/event-stream");
    if (isCall && !exchanging.progress.reachedTool && !isStreamed)
      await recordMalformed(
        caller,
        new AppError("invalid_input", "The tools/call message is not valid MCP."),
      );
    headers.forEach((value, name) => response.headers.set(name, value));
    return response;
  } catch (thrown) {
    const error = toAppError(thrown, context.requestId);
    await withChallenge(error, headers, endpoint);
    if (!call) return problemResponse(error, context.requestId, headers);
    const body = {
      code: error.status,
      message: error.message,
      data: { code: error.code, request_id: context.requestId },
    };
    return Response.json({ jsonrpc: "2.0", id: call.id, error: body }, { status: error.status, headers });
  }
}
