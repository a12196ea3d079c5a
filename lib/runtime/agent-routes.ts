import type { IncomingMessage, ServerResponse } from "node:http";
import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import type { ReadableStream as NodeStream } from "node:stream/web";
import { log } from "@/lib/platform/log";
import { settings } from "@/lib/platform/settings";
import { serveMcp } from "@/lib/tools/serve-mcp";
import { serveToolOverRest } from "@/lib/tools/serve-rest";
import { endpointAt } from "@/lib/tools/tool-list";

type Serve = (request: Request) => Promise<Response>;

function routeFor({ method, url = "" }: IncomingMessage): Serve | null {
  if (method !== "POST") return null;
  if (endpointAt(url)) return serveMcp;
  const tool = /^\/api\/v1\/tools\/(\w+)$/.exec(url)?.[1];
  return tool ? (request) => serveToolOverRest(request, tool) : null;
}

async function answer(serve: Serve, incoming: IncomingMessage, outgoing: ServerResponse): Promise<void> {
  const headers = Object.entries(incoming.headers).map(([name, value]): [string, string] => [
    name,
    String(value),
  ]);
  // Leaving a body half read, as when it is too large, must not close the socket before the answer is sent.
  const init = {
    method: "POST",
    headers,
    body: incoming.iterator({ destroyOnReturn: false }),
    duplex: "half",
  };
  const response = await serve(new Request(settings().url + incoming.url, init as unknown as RequestInit));
  incoming.resume();
  outgoing.statusCode = response.status;
  response.headers.forEach((value, name) => outgoing.setHeader(name, value));
  if (response.body && response.headers.get("content-type")?.startsWith("text/event-stream")) {
    await pipeline(Readable.fromWeb(response.body as NodeStream), outgoing);
  } else {
    outgoing.end(await response.text());
  }
}

/**
 * Answers an agent's call with the function that its route in app/ exports, but without Next.js, whose
 * routing takes about as long as the search itself. Returns false for any other request.
 */
export function serveAgentCall(incoming: IncomingMessage, outgoing: ServerResponse): boolean {
  const serve = routeFor(incoming);
  if (!serve) return false;
  answer(serve, incoming, outgoing).catch((error: unknown) => {
    log().debug({ err: error }, "an answer could not be sent");
    outgoing.destroy();
  });
  return true;
}
