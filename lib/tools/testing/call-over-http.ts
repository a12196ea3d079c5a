// Calls through the same functions as the server's routes, so that limits, headers and messages count.
import { CLIENT_ADDRESS_HEADER } from "@/lib/platform/request-context";
import { serveMcp } from "../serve-mcp";
import { serveToolOverRest } from "../serve-rest";

function request({ secret }, body, headers) {
  return new Request("http://127.0.0.1/mcp", {
    method: "POST",
    body,
    headers: {
      authorization: `Bearer ${secret}`,
      "content-type": "application/json",
      accept: "application/json, text/event-stream",
      [CLIENT_ADDRESS_HEADER]: "192.0.2.1",
      ...headers,
    },
  });
}

const answerOf = async (response) => ({ status: response.status, body: await response.json() });

export async function overRest(key, tool, args, headers) {
  return answerOf(await serveToolOverRest(request(key, JSON.stringify(args), headers), tool));
}

export async function overMcp(key, method, params, { body, headers } = {}) {
  const message = body ?? JSON.stringify({ jsonrpc: "2.0", id: 1, method, params });
  return answerOf(await serveMcp(request(key, message, headers)));
}
