// What one MCP request is answered by: the endpoint's tools, prompts and resources, as far as the caller's scopes go.
import {
  type CallToolResult,
  ProtocolError,
  ProtocolErrorCode,
  ResourceNotFoundError,
  Server,
} from "@modelcontextprotocol/server";
import type { KeyCaller } from "@/lib/access/authenticate-key";
import { can } from "@/lib/access/principal";
import { toAppError } from "@/lib/platform/failure";
import { VERSION } from "@/lib/platform/version";
import { selectWorkspace } from "./authenticate-agent";
import { callTool, runTool, type ToolAnswer } from "./call-tool";
import type { Tool } from "./define-tool";
import { findResource, isTemplate } from "./policy/resources";
import { type Endpoint, jsonSchemaOf, tools } from "./tool-list";

// Built once: making schemas for each request would double its cost.
const listings = tools.map((tool) => ({
  tool,
  listing: {
    name: tool.name,
    title: tool.title,
    description: tool.description,
    inputSchema: jsonSchemaOf(tool.input, "input"),
    outputSchema: jsonSchemaOf(tool.output, "output"),
    annotations: { readOnlyHint: !tool.writes, destructiveHint: false, openWorldHint: false },
  },
}));

/** The caller of one request, with the headers that it came with. */
export type Agent = KeyCaller & { at: Endpoint; headers: Headers; progress: { reachedTool: boolean } };

/** Only a key that has children is told of the argument that selects one. */
function listingsFor({ principal, children, at }: Agent): (typeof listings)[number]["listing"][] {
  const allowed = listings
    .filter(({ tool }) => at.tools.includes(tool) && can(principal, tool.scope))
    .map(({ listing }) => listing);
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

/** Prompts and resources have no way to answer with an error, so theirs are the protocol's. */
function answerOrFail(agent: Agent, tool: Tool, args: unknown, uri?: string): Promise<ToolAnswer> {
  return runTool(tool, agent, args).catch((thrown: unknown) => {
    const { status, code, message } = toAppError(thrown, agent.requestId);
    if (uri && status === 404) throw new ResourceNotFoundError(uri);
    throw new ProtocolError(
      status < 500 ? ProtocolErrorCode.InvalidParams : ProtocolErrorCode.InternalError,
      `${code}: ${message}`,
    );
  });
}

function servePrompts(server: Server, agent: Agent): void {
  server.setRequestHandler("prompts/list", () => ({
    prompts: agent.at.prompts
      .filter(({ scope }) => can(agent.principal, scope))
      .map(({ name, title, description, input }) => {
        const { properties, required = [] } = jsonSchemaOf(input, "input") as {
          properties?: Record<string, { description?: string }>;
          required?: string[];
        };
        const args = Object.entries(properties ?? {}).map(([key, field]) => ({
          name: key,
          description: field.description,
          required: required.includes(key),
        }));
        return { name, title, description, arguments: args };
      }),
  }));
  server.setRequestHandler("prompts/get", async ({ params }) => {
    const prompt = agent.at.prompts.find(({ name }) => name === params.name);
    if (!prompt) throw new ProtocolError(ProtocolErrorCode.InvalidParams, "No prompt has this name.");
    // Clients send an empty text for an argument that was left blank.
    const given = Object.entries(params.arguments ?? {}).filter(([, value]) => value !== "");
    const { text } = await answerOrFail(agent, prompt, Object.fromEntries(given));
    return { description: prompt.description, messages: [{ role: "user", content: { type: "text", text } }] };
  });
}

function serveResources(server: Server, agent: Agent): void {
  const mimeType = "application/json";
  const open = agent.at.resources.filter(({ tool }) => can(agent.principal, tool.scope));
  server.setRequestHandler("resources/list", () => ({
    resources: open
      .filter((each) => !isTemplate(each))
      .map(({ name, uri, description }) => ({ name, uri, description, mimeType })),
  }));
  server.setRequestHandler("resources/templates/list", () => ({
    resourceTemplates: open
      .filter(isTemplate)
      .map(({ name, uri, description }) => ({ name, uriTemplate: uri, description, mimeType })),
  }));
  server.setRequestHandler("resources/read", async ({ params: { uri } }) => {
    const found = findResource(agent.at.resources, uri);
    if (!found) throw new ResourceNotFoundError(uri);
    const { output } = await answerOrFail(agent, found.resource.tool, found.args, uri);
    return { contents: [{ uri, mimeType, text: JSON.stringify(output) }] };
  });
}

/** Without a session, the 2025 revisions have no way to push, so only 2026 offers subscriptions. */
export function serverFor(agent: Agent, { subscribe }: { subscribe: boolean }): Server {
  const { instructions, prompts, resources } = agent.at;
  const capabilities = {
    tools: { listChanged: false },
    ...(prompts.length > 0 && { prompts: { listChanged: false } }),
    ...(resources.length > 0 && { resources: { listChanged: false, subscribe } }),
  };
  const server = new Server({ name: "colophon", version: VERSION }, { capabilities, instructions });
  server.setRequestHandler("tools/list", () => ({ tools: listingsFor(agent) }));
  server.setRequestHandler("tools/call", ({ params }) => answer(agent, params.name, params.arguments));
  if (prompts.length > 0) servePrompts(server, agent);
  if (resources.length > 0) serveResources(server, agent);
  return server;
}
