// Refusals that come too fast to be stored one by one are counted, and one event stands for them all.
import type { Caller } from "@/lib/access/principal";
import { hashOf } from "@/lib/platform/crypto";
import { db, Prisma, runPrepared, transaction } from "@/lib/platform/db";
import { log } from "@/lib/platform/log";
import { tally } from "@/lib/platform/rate-limit";
import { seal, unseal } from "@/lib/platform/seal";
import { quarterOf } from "./derived/cells";
import { timeSql } from "./event-sql";
import { draftEvent, type EventInput, recordEvent } from "./record-event";
import { type Draft, writeEvent } from "./write-event";

export const FLOOD_SECONDS = 60;
const SINGLE_EVENTS_PER_ORIGIN = 10;
const SINGLE_EVENTS_OF_STRANGERS = 100;

/** The actor of an event whose credential names nobody. */
export const STRANGER_ID = "unknown";

/** Refusals share a summary only if every figure of usage would count them alike. */
export async function countInFlood(caller: Caller, event: EventInput): Promise<void> {
  const draft = { ...draftEvent(caller, event), latency_ms: null, run: null };
  const workspaceId = caller.principal.workspace.id;
  const { at, actor_id, source, endpoint, client, address, outcome } = draft;
  const key = hashOf([workspaceId, quarterOf(at), actor_id, source, endpoint, client, address, outcome]);
  // Sealed, or a row put into this table would come out as an event of our own.
  await runPrepared(Prisma.sql`
    INSERT INTO "Flood" (key, "workspaceId", sample, count, "firstAt", "lastAt")
    VALUES (${key}, ${workspaceId}, ${seal(draft, `flood:${workspaceId}`)}, 1, ${timeSql(at)}, ${timeSql(at)})
    ON CONFLICT (key) DO UPDATE SET count = "Flood".count + 1, "lastAt" = greatest("Flood"."lastAt", excluded."lastAt")`);
}

/** Records a refused credential: singly while few come, and then in a summary a minute. */
export async function recordRefusedCredential(caller: Caller, event: EventInput): Promise<void> {
  const isStranger = caller.principal.id === STRANGER_ID;
  const origin = isStranger ? caller.address : `${caller.principal.workspace.id}:${caller.principal.id}`;
  const fromOrigin = (await tally(`refused:${origin}`, FLOOD_SECONDS)).count;
  const isEarly = fromOrigin <= SINGLE_EVENTS_PER_ORIGIN;
  // An origin that floods by itself keeps its address; only the first tries of many origins lose theirs.
  if (!isEarly) return countInFlood({ ...caller, client: null }, event);
  if (isStranger && (await tally("refused-strangers", FLOOD_SECONDS)).count > SINGLE_EVENTS_OF_STRANGERS)
    return countInFlood({ ...caller, client: null, address: null }, event);
  return recordEvent(caller, event);
}

/** Turns the floods that began at least `seconds` ago into events. */
export async function summarizeFloods(seconds: number, workspaceId?: string): Promise<void> {
  const where = { workspaceId, firstAt: { lte: new Date(Date.now() - seconds * 1000) } };
  for (const { key } of await db().flood.findMany({ where, select: { key: true } })) {
    await transaction(async (tx) => {
      const [flood] = await tx.$queryRaw<
        { workspaceId: string; sample: string; count: number; lastAt: Date }[]
      >`DELETE FROM "Flood" WHERE key = ${key} RETURNING *`;
      const draft = flood && openSample(flood);
      if (!draft) return;
      const details = { ...draft.details, last_at: flood.lastAt.toISOString() };
      await writeEvent(flood.workspaceId, { ...draft, repeats: flood.count, details }, { tx });
    });
  }
}

function openSample({ workspaceId, sample }: { workspaceId: string; sample: string }): Draft | null {
  try {
    return unseal<Draft>(sample, `flood:${workspaceId}`);
  } catch {
    log().error({ workspaceId }, "a count of refusals was not written with this home's key, and is dropped");
    return null;
  }
}
