import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import { messageOf, systemCodeOf } from "@/lib/platform/errors";
import { log } from "@/lib/platform/log";
import { packageRoot, settings } from "@/lib/platform/settings";
import { serveAgentCall } from "./agent-routes";
import { guardRequest, isForeignWrite } from "./guard-request";
import { isOwnHost } from "./host-rule";
import { StartError } from "./start-error";
import { serveMetrics } from "./telemetry/metrics";
import { observeRequest } from "./telemetry/observe-request";

export interface WebServer {
  /** Loads Next.js. Until `open` is called, requests are told that the server is starting. */
  load(buildFolder: string, dev: boolean): Promise<void>;
  open(): void;
  /** Lets calls in flight finish. */
  close(): Promise<void>;
}

type Handler = (request: IncomingMessage, response: ServerResponse) => unknown;

const DRAIN_MS = 5000;

function explainListenError(error: unknown): StartError {
  const { host, port } = settings();
  const reasons: Record<string, string> = {
    EADDRINUSE: `Port ${port} is taken by another program. Stop that one, or set PORT to a free port.`,
    EACCES: `This user may not listen on port ${port}. Set PORT to 1024 or above.`,
  };
  return new StartError(
    reasons[systemCodeOf(error) ?? ""] ??
      `COLOPHON_HOST is not an address of this machine: ${host} (${messageOf(error)}).`,
  );
}

function reply(response: ServerResponse, status: number, text: string): void {
  response.writeHead(status, { "content-type": "text/plain; charset=utf-8" }).end(`${text}\n`);
}

/** Next.js answers 500 to one that is not. */
function isDecodable(url = ""): boolean {
  try {
    decodeURIComponent(url.split("?")[0] ?? "");
    return true;
  } catch {
    return false;
  }
}

/** Takes the port at once, so that a taken one is reported before any slow work. */
export async function listen(): Promise<WebServer> {
  const { host, port } = settings();
  let handler: Handler | undefined;
  let isOpen = false;
  let isDev = false;

  const route: Handler = (request, response) => {
    if (!handler || !isOpen)
      return reply(
        response.setHeader("retry-after", "2").setHeader("refresh", "2"),
        503,
        "Colophon is starting.",
      );
    // Load balancers and scrapers call by address.
    if (request.url?.split("?")[0] === "/metrics") return serveMetrics(request, response);
    const isProbe = request.url === "/healthz" || request.url === "/readyz";
    if (!isProbe && !isOwnHost(request.headers.host, settings())) {
      return reply(response, 403, "Colophon does not go by this host name. If it should, set COLOPHON_URL.");
    }
    if (isForeignWrite(request)) return reply(response, 403, "Requests from this origin are not accepted.");
    if (!isDecodable(request.url)) return reply(response, 400, "The path has broken percent-encoding.");
    return handler(request, response);
  };
  const server = createServer((request, response) => {
    guardRequest(request, response, isDev);
    observeRequest(request, response, () => route(request, response));
  });
  // Longer than a client's own idle limit, so that we never close a connection that it is about to reuse.
  server.keepAliveTimeout = 65_000;
  await once(server.listen(port, host), "listening").catch((error: unknown) => {
    throw explainListenError(error);
  });

  return {
    async load(buildFolder, dev) {
      isDev = dev;
      // Left over from another program, either would take the place of COLOPHON_URL in next-auth.
      delete process.env.AUTH_URL;
      delete process.env.NEXTAUTH_URL;
      Object.assign(process.env, {
        NODE_ENV: dev ? "development" : "production",
        COLOPHON_WEB_BUILD: buildFolder,
        NEXT_TELEMETRY_DISABLED: "1",
      });
      // Next.js chats on standard output, which belongs to `--json`.
      if (!dev) console.log = (...parts: unknown[]) => log().debug(parts.join(" "));
      const { default: next } = await import("next");
      const app = next({ dev, dir: packageRoot(), hostname: host, port, httpServer: server, quiet: !dev });
      await app.prepare();
      const serveWithNext = app.getRequestHandler();
      // In development everything goes through Next.js, which reloads it.
      handler = (request, response) =>
        (!dev && serveAgentCall(request, response)) || serveWithNext(request, response);
    },
    open() {
      isOpen = true;
    },
    async close() {
      const closed = once(server.close(), "close");
      const sweeper = setInterval(() => server.closeIdleConnections(), 50);
      await Promise.race([closed, once(AbortSignal.timeout(DRAIN_MS), "abort")]);
      clearInterval(sweeper);
      server.closeAllConnections();
    },
  };
}
