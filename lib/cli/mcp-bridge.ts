import { Client, StreamableHTTPClientTransport } from "@modelcontextprotocol/client";
import { Server } from "@modelcontextprotocol/server";
import { serveStdio } from "@modelcontextprotocol/server/stdio";
import { RUN_META } from "@/lib/platform/request-context";
import { VERSION } from "@/lib/platform/version";
import { createApi, findConnection } from "./client";
import { CliError } from "./output";

/** Standard output carries the protocol, so everything else goes to standard error. */
export async function bridgeStdio({
  workspace,
  endpoint,
}: {
  workspace?: string;
  endpoint?: string;
}): Promise<void> {
  // An editor passes an unset variable as an empty one. Falling back would hand its agent the operator key.
  if (process.env.COLOPHON_KEY?.trim() === "")
    throw new CliError("unauthenticated", "COLOPHON_KEY is empty. Set it to an API key.");
  const { url, headers, usesOperatorKey } = findConnection(workspace);
  if (usesOperatorKey)
    console.error(
      "COLOPHON_KEY is not set, so this agent reads with the operator key, which is in every group.",
    );
  // A wrong key or address gets a plainer message from REST than from the handshake.
  await createApi(workspace)("GET", "/status");

  const identity = { name: "colophon", version: VERSION };
  const remote = new Client({ ...identity, name: "colophon-mcp-stdio" });
  const requestInit = { headers: { ...headers, "user-agent": "colophon-mcp-stdio" } };
  await remote.connect(
    new StreamableHTTPClientTransport(
      new URL(endpoint ? `/mcp/${encodeURIComponent(endpoint)}` : "/mcp", url),
      { requestInit },
    ),
  );

  const { prompts, resources } = remote.getServerCapabilities() ?? {};

  serveStdio(() => {
    const server = new Server(identity, {
      capabilities: { tools: { listChanged: false }, prompts, resources },
      instructions: remote.getInstructions(),
    });
    server.setRequestHandler("tools/list", () => remote.listTools());
    server.setRequestHandler("tools/call", ({ params }) => {
      const { [RUN_META]: run, traceparent } = (params._meta ?? {}) as Record<string, string | undefined>;
      const _meta = { [RUN_META]: run ?? process.env.COLOPHON_RUN, traceparent };
      return remote.callTool({ name: params.name, arguments: params.arguments, _meta });
    });
    if (prompts) {
      server.setRequestHandler("prompts/list", () => remote.listPrompts());
      server.setRequestHandler("prompts/get", ({ params }) =>
        remote.getPrompt({ name: params.name, arguments: params.arguments }),
      );
    }
    if (resources) {
      server.setRequestHandler("resources/list", () => remote.listResources());
      server.setRequestHandler("resources/templates/list", () => remote.listResourceTemplates());
      server.setRequestHandler("resources/read", ({ params }) => remote.readResource({ uri: params.uri }));
    }
    return server;
  });
  process.stdin.once("end", () => void remote.close());
}
