import { setTimeout as sleep } from "node:timers/promises";
import { ROOT_CONTEXT, SpanKind, SpanStatusCode, trace } from "@opentelemetry/api";
import { parseTraceParent } from "@opentelemetry/core";
import { OTLPTraceExporter } from "@opentelemetry/exporter-trace-otlp-http";
import { detectResources, envDetector, resourceFromAttributes } from "@opentelemetry/resources";
import { BasicTracerProvider, BatchSpanProcessor } from "@opentelemetry/sdk-trace-base";
import type { StartSpan } from "@/lib/platform/tracing";
import { VERSION } from "@/lib/platform/version";

const kinds = { server: SpanKind.SERVER, internal: SpanKind.INTERNAL, consumer: SpanKind.CONSUMER };

/** The provider is not made the global one: Next.js would add spans with whole URLs, and so with queries and tokens. */
export function createSpanStarter(
  role: string,
  flushLimitMs: number,
): { startSpan: StartSpan; shutdown(): Promise<void> } {
  const own = resourceFromAttributes({
    "service.name": "colophon",
    "service.version": VERSION,
    "colophon.role": role,
  });
  const provider = new BasicTracerProvider({
    resource: own.merge(detectResources({ detectors: [envDetector] })),
    spanProcessors: [new BatchSpanProcessor(new OTLPTraceExporter())],
  });
  const spans = provider.getTracer("colophon", VERSION);

  const startSpan: StartSpan = (name, kind, parent) => {
    const remote = parent ? parseTraceParent(parent) : null;
    const context = remote ? trace.setSpanContext(ROOT_CONTEXT, { ...remote, isRemote: true }) : ROOT_CONTEXT;
    const span = spans.startSpan(name, { kind: kinds[kind] }, context);
    const { traceId, spanId, traceFlags } = span.spanContext();
    return {
      traceparent: `00-${traceId}-${spanId}-0${traceFlags & 1}`,
      end({ name: finalName = name, attributes = {}, failed }) {
        span.updateName(finalName).setAttributes(attributes);
        if (failed) span.setStatus({ code: SpanStatusCode.ERROR });
        span.end();
      },
    };
  };
  // A collector that is down must not hold up the exit.
  const shutdown = (): Promise<void> =>
    Promise.race([provider.shutdown().catch(() => undefined), sleep(flushLimitMs)]);
  return { startSpan, shutdown };
}
