import type { IncomingMessage, ServerResponse } from "node:http";
import { collectDefaultMetrics, Counter, Histogram, Registry } from "prom-client";
import { secretsMatch } from "@/lib/platform/crypto";
import { secret } from "@/lib/platform/keyring";
import { settings } from "@/lib/platform/settings";
import { singleton } from "@/lib/platform/singleton";
import { stateGauges } from "./state-gauges";

const buckets = [0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10];

const metrics = singleton("metrics", () => {
  const registry = new Registry();
  const registers = [registry];
  return {
    registry,
    requests: new Counter({
      name: "colophon_http_requests_total",
      help: "Requests that this node has answered.",
      labelNames: ["route", "status"],
      registers,
    }),
    requestTime: new Histogram({
      name: "colophon_http_request_duration_seconds",
      help: "Time to answer a request.",
      labelNames: ["route"],
      buckets,
      registers,
    }),
    calls: new Counter({
      name: "colophon_tool_calls_total",
      help: "Tool calls on this node.",
      labelNames: ["tool", "decision"],
      registers,
    }),
    callTime: new Histogram({
      name: "colophon_tool_call_duration_seconds",
      help: "Time to answer a tool call.",
      labelNames: ["tool"],
      buckets,
      registers,
    }),
  };
});

/** At the first scrape, so that an instance that nobody scrapes does not sample its event loop. */
const watchProcess = singleton(
  "process-metrics",
  () => (collectDefaultMetrics({ register: metrics().registry }), true),
);

export function metricsToken(): string {
  return settings().metricsToken ?? secret("metrics-token");
}

export function countRequest(request: {
  route: string;
  status: number;
  seconds: number;
  tool: string | null;
  decision: string | null;
}): void {
  const { route, status, seconds, tool, decision } = request;
  const { requests, requestTime, calls, callTime } = metrics();
  requests.inc({ route, status });
  requestTime.observe({ route }, seconds);
  if (!tool || !decision) return;
  calls.inc({ tool, decision });
  callTime.observe({ tool }, seconds);
}

/** GET /metrics, in Prometheus's text format. */
export async function serveMetrics(
  { method, headers }: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const plain = { "content-type": "text/plain; charset=utf-8", "cache-control": "no-store" };
  if (method !== "GET") return void response.writeHead(405, { ...plain, allow: "GET" }).end("Use GET.\n");
  const token = /^Bearer +(\S+)$/i.exec(headers.authorization ?? "")?.[1] ?? "";
  if (!secretsMatch(token, metricsToken()))
    return void response
      .writeHead(401, { ...plain, "www-authenticate": "Bearer" })
      .end(
        "Send the metrics token as a bearer token: COLOPHON_METRICS_TOKEN, or else secrets/metrics-token in the home.\n",
      );
  watchProcess();
  const all = Registry.merge([metrics().registry, await stateGauges()]);
  response.writeHead(200, { ...plain, "content-type": all.contentType }).end(await all.metrics());
}
