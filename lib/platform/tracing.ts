import { currentScope, inScope } from "./request-scope";
import { singleton } from "./singleton";

export type SpanKind = "server" | "internal" | "consumer";
export type SpanAttributes = Record<string, string | number | undefined>;

export interface OpenSpan {
  traceparent: string;
  end(outcome: { name?: string; attributes?: SpanAttributes; failed: boolean }): void;
}

export type StartSpan = (name: string, kind: SpanKind, parent?: string | null) => OpenSpan;

/** lib/runtime fills it in when an exporter is set. Until then tracing costs nothing. */
export const tracer = singleton("tracer", (): { startSpan?: StartSpan } => ({}));

/** Runs `work` in a span under `parent`, a W3C traceparent, or else under the span that is running. */
export async function traced<Result>(
  name: string,
  { kind = "internal", parent }: { kind?: SpanKind; parent?: string | null },
  work: () => Promise<Result>,
): Promise<Result> {
  const scope = currentScope();
  const span = tracer().startSpan?.(name, kind, parent ?? scope?.traceparent);
  if (!span) return work();
  let failed = true;
  try {
    const result = await inScope({ notes: scope?.notes ?? {}, traceparent: span.traceparent }, work);
    failed = false;
    return result;
  } finally {
    span.end({ failed });
  }
}
