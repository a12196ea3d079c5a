import { Client, StreamableHTTPClientTransport } from "@modelcontextprotocol/client";
import { StdioClientTransport } from "@modelcontextprotocol/client/stdio";
import { Client as ClientV1 } from "@modelcontextprotocol/sdk/client/index.js";
import { StreamableHTTPClientTransport as HttpV1 } from "@modelcontextprotocol/sdk/client/streamableHttp.js";
import { bin } from "./instance.js";

const identity = { name: "colophon-tests", version: "1" };
const newest = { versionNegotiation: { mode: "auto" } };
const http = (Transport, url, key, endpoint) =>
  new Transport(new URL([url, "mcp", endpoint ?? []].flat().join("/")), {
    requestInit: { headers: { authorization: `Bearer ${key}` } },
  });
const stdio = (url, key, endpoint) =>
  new StdioClientTransport({
    command: process.execPath,
    args: [bin, "mcp", ...(endpoint ? ["--endpoint", endpoint] : [])],
    env: { COLOPHON_URL: url, COLOPHON_KEY: key },
  });

async function connect(client, transport) {
  await client.connect(transport);
  return client;
}

/** The official clients, in each way that they connect. Each takes a URL, a key, and perhaps an endpoint's name. */
export const clients = {
  "HTTP, 2026": (...to) => connect(new Client(identity, newest), http(StreamableHTTPClientTransport, ...to)),
  "HTTP, 2025": (...to) => connect(new Client(identity), http(StreamableHTTPClientTransport, ...to)),
  "HTTP, SDK 1": (...to) => connect(new ClientV1(identity), http(HttpV1, ...to)),
  "stdio, 2026": (...to) => connect(new Client(identity, newest), stdio(...to)),
  "stdio, 2025": (...to) => connect(new Client(identity), stdio(...to)),
};
