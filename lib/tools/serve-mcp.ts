import {
  type CallToolResult,
  createMcpHandler,
  isLegacyRequest,
  ProtocolError,
  ProtocolErrorCode,
  Server,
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
import { VERSION } from "@/lib/platform/version";
import { authenticateAgent, selectWorkspace } from "./authenticate-agent";
import { callTool, recordMalformed } from "./call-tool";
import { introduce } from "./introduce";
import { chargeCall } from "./limit-calls";
import { withChallenge } from "./protected-resource";
import { instructions, jsonSchemaOf, tools } from "./tool-list";

// Built once: making schemas for each request would double its cost.
const listings = tools.map((tool) => ({
  scope: tool.scope,
  listing: {
    name: tool.name,
    title: tool.title,
    description: tool.description,
    inputSchema: jsonSchemaOf(tool.input, "input"),
    outputSchema: jsonSchemaOf(tool.output, "output"),
    annotations: { readOnlyHint: !tool.writes, destructiveHint: false, openWorldHint: false },
  },
}));

const toolCall = z.object({
  id: z.union([z.string(), z.number()]),
  method: z.literal("tools/call"),
  params: z.object({ name: z.string(), arguments: z.unknown().optional() }),
});

/** The caller of one request, with the headers that it came with. */
type Agent = KeyCaller & { headers: Headers; progress: { reachedTool: boolean } };

/** Only a key that has children is told of the argument that selects one. */
function listingsFor({ principal, children }: KeyCaller): (typeof listings)[number]["listing"][] {
  const allowed = listings.filter(({ scope }) => can(principal, scope)).map(({ listing }) => listing);
  if (children.length === 0) return allowed;
  const workspace = {
    type: "string",
    enum: children,
    description: `A child workspace to use in place of ${principal.workspace.slug}.`,
  };
  return allowed.map(({ inputSchema, ...listing }) => ({
    ...listing,
    inputSchema: { ...inputSchema, properties: { ...(inputSchema.properties as object), workspace } },
  }));
}

async function answer(agent: Agent, name: string, given: unknown): Promise<CallToolResult> {
  agent.progress.reachedTool = true;
  try {
    const { caller, args } = await selectWorkspace(agent, agent.headers, name, given);
    const { output, text } = await callTool(name, caller, args);
    return { content: [{ type: "text", text }], structuredContent: output as Record<string, unknown> };
  } catch (thrown) {
    const error = toAppError(thrown, agent.requestId);
    if (error.code === "tool_not_found")
      throw new ProtocolError(ProtocolErrorCode.InvalidParams, error.message);
    // Text only: some clients check an error's structured content against the tool's output schema.
    return { isError: true, content: [{ type: "text", text: `${error.code}: ${error.message}` }] };
  }
}

function serverFor(caller: Agent): Server {
  const server = new Server(
    { name: "colophon", version: VERSION },
    { capabilities: { tools: { listChanged: false } }, instructions },
  );
  server.setRequestHandler("tools/list", () => ({ tools: listingsFor(caller) }));
  server.setRequestHandler("tools/call", ({ params }) => answer(caller, params.name, params.arguments));
  return server;
}

const handler2026 = createMcpHandler(({ authInfo }) => serverFor(authInfo?.extra?.caller as Agent), {
  legacy: "reject",
});

async function exchange(request: Request, parsedBody: unknown, caller: Agent): Promise<Response> {
  if (!(await isLegacyRequest(request, parsedBody))) {
    const authInfo = { token: "", clientId: caller.principal.id, scopes: [], extra: { caller } };
    return handler2026.fetch(request, { authInfo, parsedBody });
  }
  // The SDK's own 2025 fallback always opens an event stream, which is slower for both sides than one JSON body.
  const server = serverFor(caller);
  const transport = new WebStandardStreamableHTTPServerTransport({
    sessionIdGenerator: undefined,
    enableJsonResponse: true,
  });
  await server.connect(transport);
  return transport.handleRequest(request, { parsedBody }).finally(() => server.close());
}

/** A tool cannot set the HTTP status, so the limit and the scope are settled before the SDK sees the call. */
async function admitCall(
  unadmitted: KeyCaller,
  { params }: z.output<typeof toolCall>,
  headers: Headers,
): Promise<KeyCaller> {
  const caller = await chargeCall(unadmitted, params.name, headers);
  const scope = tools.find((tool) => tool.name === params.name)?.scope;
  // callTool refuses it, on record.
  if (scope && !can(caller.principal, scope)) await callTool(params.name, caller, params.arguments);
  return caller;
}

async function readMessage(request: Request): Promise<object> {
  const message = await readJson(request);
  // A batch would run many calls for the price of one.
  if (typeof message === "object" && message && !Array.isArray(message)) return message;
  throw new AppError("invalid_input", "Send one JSON-RPC message a request.");
}

/** /mcp: stateless, for the 2025 and the 2026 revisions of the protocol. */
export async function serveMcp(request: Request): Promise<Response> {
  const context = { ...contextFrom(request.headers, "mcp"), endpoint: "/mcp" };
  const headers = new Headers();
  let call: z.output<typeof toolCall> | undefined;
  try {
    requireOwnOrigin(request);
    const agent = await authenticateAgent(request.headers, context);
    const message = await readMessage(request).catch(async (thrown: unknown) => {
      const error = toAppError(thrown, context.requestId);
      await recordMalformed(agent, error);
      throw error;
    });
    const { traceparent, ...introduction } = await introduce(agent, message);
    const introduced = { ...agent, ...introduction };
    call = toolCall.safeParse(message).data;
    const caller = call ? await admitCall(introduced, call, headers) : introduced;

    const exchanging: Agent = { ...caller, headers: request.headers, progress: { reachedTool: false } };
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
    await withChallenge(error, headers);
    if (!call) return problemResponse(error, context.requestId, headers);
    const body = {
      code: error.status,
      message: error.message,
      data: { code: error.code, request_id: context.requestId },
    };
    return Response.json({ jsonrpc: "2.0", id: call.id, error: body }, { status: error.status, headers });
  }
}
