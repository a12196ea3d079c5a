import { log } from "@/lib/platform/log";
import { settings } from "@/lib/platform/settings";
import { tracer } from "@/lib/platform/tracing";

const FLUSH_LIMIT_MS = 2000;

/** Returns how to stop it. Without a collector the libraries are never loaded. */
export async function startTracing(role: "web" | "worker"): Promise<() => Promise<void>> {
  const { collector } = settings();
  if (collector && !/^https?:\/\//.test(collector))
    log().warn("No traces are sent: OTEL_EXPORTER_OTLP_ENDPOINT is not an http(s) URL.");
  else if (collector) {
    const { startSpan, shutdown } = (await import("./otlp-spans")).createSpanStarter(role, FLUSH_LIMIT_MS);
    tracer().startSpan = startSpan;
    return shutdown;
  }
  return () => Promise.resolve();
}
