import { randomUUID } from "node:crypto";
import { Prisma, runPrepared, type Tx } from "@/lib/platform/db";
import { stampOf } from "@/lib/platform/signing";
import { digestOf, type EventContent, hashOfEvent } from "./event-record";

export type Draft = Omit<EventContent, "salt">;

/** Tells the sealer that Colophon wrote this, and that nobody has touched it since. */
export function stampFor(workspaceId: string, event: EventContent, digest = digestOf(event)): string {
  return stampOf(hashOfEvent(workspaceId, { ...event, digest }));
}

/** One statement in plain SQL, and no lock: an agent waits for this on every call. */
export async function writeEvent(
  workspaceId: string,
  draft: Draft,
  { answer, tx }: { answer?: Uint8Array; tx?: Tx },
): Promise<void> {
  const e = { ...draft, salt: randomUUID().replaceAll("-", "") };
  const insert = Prisma.sql`
    WITH event AS (
      INSERT INTO "Event" ("workspaceId", at, "requestId", kind, action, outcome, concealed, reason, surface, endpoint,
        "actorType", "actorId", "actorName", address, client, run, "targetType", "targetId", "targetName",
        "latencyMs", tokens, repeats, details, salt, stamp)
      VALUES (${workspaceId}, ${e.at}::timestamptz, ${e.request_id}, ${e.kind}, ${e.action}, ${e.outcome},
        ${e.concealed}, ${e.reason}, ${e.surface}, ${e.endpoint}, ${e.actor_type}, ${e.actor_id}, ${e.actor_name},
        ${e.address}, ${e.client}, ${e.run}, ${e.target_type}, ${e.target_id}, ${e.target_name}, ${e.latency_ms},
        ${e.tokens}, ${e.repeats}, ${JSON.stringify(e.details)}::jsonb, ${e.salt}, ${stampFor(workspaceId, e)})
      RETURNING "workspaceId", id),
    answered AS (
      INSERT INTO "Answer" SELECT id, body FROM event, (SELECT ${answer ?? null}::bytea AS body) AS given
      WHERE body IS NOT NULL)
    INSERT INTO "UnsealedEvent" SELECT * FROM event`;
  await (tx ? tx.$executeRaw(insert) : runPrepared(insert));
}
