import type { Permission } from "@/lib/access/permissions";
import { inBatches } from "@/lib/platform/collections";
import type { Tx } from "@/lib/platform/db";
import { enqueue } from "@/lib/platform/jobs";

export const EVENTS_CHANNEL = "colophon_policy";
/** A notification holds 8,000 bytes, and an event under 450. */
const EVENTS_PER_NOTIFICATION = 16;

export interface PolicyEvent {
  type:
    | "statement.changed"
    | "assembly.published"
    | "assembly.removed"
    | "exception.granted"
    | "exception.lapsed"
    | "exception.ended";
  /** Of the statement or the assembly. */
  code: string;
  /** Whoever may read this may learn of the event. */
  revisionId: string;
  data: Record<string, unknown>;
}

export const isAboutAssembly = ({ type }: Pick<PolicyEvent, "type">): boolean => type.startsWith("assembly.");
export const scopeOf = (event: Pick<PolicyEvent, "type">): Permission =>
  isAboutAssembly(event) ? "assembly:read" : "statement:read";

/** To the subscribers on every node, and to webhooks, if the transaction commits. */
export async function announce(tx: Tx, workspaceId: string, events: PolicyEvent[]): Promise<void> {
  if (events.length === 0) return;
  const brief = events.map(({ type, code, revisionId }) => ({ type, code, revisionId }));
  const payloads = [...inBatches(brief, EVENTS_PER_NOTIFICATION)].map((batch) =>
    JSON.stringify({ workspaceId, events: batch }),
  );
  await tx.$executeRaw`SELECT pg_notify(${EVENTS_CHANNEL}, payload) FROM unnest(${payloads}::text[]) AS payload`;
  if (await tx.channel.count({ where: { workspaceId, topic: "policy" } }))
    await enqueue(
      tx,
      "post_policy_events",
      { workspaceId, events, at: new Date().toISOString() },
      { queue: `policy:${workspaceId}` },
    );
}
