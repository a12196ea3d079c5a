import type { IncomingMessage, ServerResponse } from "node:http";
import { log } from "@/lib/platform/log";
import { REQUEST_ID_HEADER } from "@/lib/platform/request-context";
import { inScope, type RequestNotes } from "@/lib/platform/request-scope";
import { tracer } from "@/lib/platform/tracing";
import { tools } from "@/lib/tools/tool-list";
import { countRequest } from "./metrics";
import { routeName } from "./route-name";

/** Files and probes would drown the rest. They are logged at the level debug, and not traced. */
const routine = new Set(["/_next/*", "/healthz", "/readyz", "/metrics"]);
/** If nobody reads the log, its lines are dropped rather than kept in memory. */
const MAX_UNWRITTEN_BYTES = 4_000_000;
const CLIENT_CLOSED = 499;

/** Gives a request its one log line, its span and its place in the metrics. */
export function observeRequest(
  request: IncomingMessage,
  response: ServerResponse,
  serve: () => unknown,
): void {
  const startedAt = performance.now();
  const { method = "", url = "", headers } = request;
  const isRoutine = routine.has(routeName(url));
  const span = isRoutine ? undefined : tracer().startSpan?.(method, "server", String(headers.traceparent));
  const notes: RequestNotes = {};

  response.once("close", () => {
    const latencyMs = performance.now() - startedAt;
    const status = response.writableFinished ? response.statusCode : CLIENT_CLOSED;
    const { kind, action, actor = null, workspace, decision = null, resultHash = null } = notes;
    const route = notes.route ?? routeName(url);
    const tool = kind === "tool" ? (action ?? null) : null;
    // A caller can make up any number of names.
    const knownTool = tool && (tools.some((known) => known.name === tool) ? tool : "unknown");
    const requestId = String(headers[REQUEST_ID_HEADER]);
    countRequest({ route, status, seconds: latencyMs / 1000, tool: knownTool, decision });
    span?.end({
      name: `${method} ${route}`,
      failed: status >= 500,
      attributes: {
        "http.request.method": method,
        "http.route": route,
        "http.response.status_code": status,
        "colophon.request_id": requestId,
        "colophon.action": knownTool ?? action,
        "colophon.actor": actor ?? undefined,
        "colophon.decision": decision ?? undefined,
      },
    });
    if (process.stderr.writableLength > MAX_UNWRITTEN_BYTES) return;
    log()[isRoutine ? "debug" : "info"]({
      ts: new Date().toISOString(),
      event: kind ?? "request",
      requestId,
      tool,
      actor,
      decision,
      resultHash,
      latencyMs: Math.round(latencyMs),
      action,
      workspace,
      method,
      route,
      status,
      traceId: span?.traceparent.split("-")[1],
    });
  });
  inScope({ notes, traceparent: span?.traceparent ?? null }, serve);
}
