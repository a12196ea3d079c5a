import { systemCaller, type WorkspaceRef } from "@/lib/access/principal";
import { db, toJson, transaction, type Tx } from "@/lib/platform/db";
import { enqueue } from "@/lib/platform/jobs";
import { ownPublicKey, signStatement } from "@/lib/platform/signing";
import { plural } from "@/lib/platform/text";
import { DAY_MS } from "@/lib/platform/time-zones";
import { ChainCheck } from "../chain/chain-check";
import { type Base, baseOf, type ChainEnd } from "../chain/chain-ends";
import { BEFORE_ALL, isMissing, readChain } from "../chain/read-chain";
import { lockChain } from "../chain/seal-events";
import { BLOCK_SIZE } from "../derived/terms";
import { allowUpkeep, timeSql } from "../event-sql";
import { recordEvent } from "../record-event";
import { MIN_RETENTION_DAYS } from "./set-retention";
import { trailTarget } from "./trail-target";
import { scheduleVerification } from "./verify-trail";

const PRUNED_AT_ONCE = 20_000;
const SIGNAL_DAYS = 40;

/** The first place that a feed has yet to deliver. */
async function firstUndelivered(workspaceId: string): Promise<number> {
  const [{ seq }] = await db().$queryRaw<[{ seq: bigint | null }]>`
    SELECT min(least(c."postedSeq" + 1, (m.payload->'data'->>'first')::bigint)) AS seq FROM "Channel" c
    LEFT JOIN "OutboxMessage" m ON m."channelId" = c.id AND m.state = 'waiting'
    WHERE c."workspaceId" = ${workspaceId} AND c."teamId" IS NULL`;
  return seq === null ? Infinity : Number(seq);
}

/** Only what verifies is pruned, or pruning would wipe out the traces of tampering. */
async function lastToPrune(workspaceId: string, cutoff: Date): Promise<ChainEnd | null> {
  const base = await baseOf(db(), workspaceId);
  const check = new ChainCheck({ workspace: workspaceId, publicKey: ownPublicKey(), base, reached: [] });
  const bound = Math.min(await firstUndelivered(workspaceId), check.soundUntil + PRUNED_AT_ONCE);
  const start = check.soundUntil;
  let [lastOld, chosen]: (ChainEnd | null)[] = [null, null];
  let isPastThem = false;
  for await (const page of readChain(db(), workspaceId, { after: BEFORE_ALL })) {
    for (const event of page) {
      if (isMissing(event)) return chosen ?? null;
      check.add(event);
      isPastThem ||= new Date(event.at) >= cutoff || event.seq >= bound;
      if (!isPastThem) lastOld = event;
      if (!event.checkpoint) continue;
      if (check.soundUntil === start) return chosen ?? null;
      chosen = lastOld;
      if (isPastThem) return chosen ?? null;
    }
  }
  return chosen ?? null;
}

async function pruneThrough(
  tx: Tx,
  workspace: WorkspaceRef,
  { seq, hash }: ChainEnd,
  days: number,
): Promise<void> {
  const workspaceId = workspace.id;
  await allowUpkeep(tx);
  const events = await tx.$executeRaw`
    WITH links AS (DELETE FROM "EventLink" WHERE "workspaceId" = ${workspaceId} AND seq <= ${seq} RETURNING "eventId")
    DELETE FROM "Event" WHERE id = ANY(ARRAY(SELECT "eventId" FROM links))`;
  await lockChain(tx, workspaceId);
  await tx.linkBlock.deleteMany({
    where: { workspaceId, number: { lt: Math.floor((seq + 1) / BLOCK_SIZE) } },
  });
  await tx.$executeRaw`
    UPDATE "LinkBlock" b SET "firstAt" = coalesce(rest.first, now()) FROM (
      SELECT min(at) AS first FROM "EventLink" WHERE "workspaceId" = ${workspaceId} AND seq <= ${seq + BLOCK_SIZE}) AS rest
    WHERE b."workspaceId" = ${workspaceId} AND number = ${Math.floor((seq + 1) / BLOCK_SIZE)}`;
  const base: Base = { type: "base", workspace: workspaceId, seq, hash, at: new Date().toISOString() };
  await tx.chain.update({ where: { workspaceId }, data: { base: toJson(signStatement(base)) } });
  await recordEvent(
    systemCaller(workspace),
    {
      kind: "command",
      action: "audit.prune",
      outcome: "allowed",
      reason: `Deleted ${plural(events, "event")} older than ${days} days.`,
      target: trailTarget(workspace),
      details: { after: { through: seq, hash, events } },
    },
    tx,
  );
}

/** Deletes the events of whole days, in UTC, that are past the retention. Their tallies stay. */
export async function pruneEvents(workspaceId: string, signal: AbortSignal): Promise<void> {
  const chain = await db().chain.findUnique({ where: { workspaceId }, include: { workspace: true } });
  if (!chain?.retentionDays) return;
  const days = Math.max(chain.retentionDays, MIN_RETENTION_DAYS);
  const cutoff = new Date((Math.floor(Date.now() / DAY_MS) - days) * DAY_MS);
  for (let last; (last = await lastToPrune(workspaceId, cutoff)); signal.throwIfAborted()) {
    const end = last;
    await transaction((tx) => pruneThrough(tx, chain.workspace, end, days));
  }
  await db()
    .$executeRaw`DELETE FROM "Run" WHERE "workspaceId" = ${workspaceId} AND "lastAt" < ${timeSql(cutoff)}`;
  await db().signal.deleteMany({
    where: { workspaceId, day: { lt: cutoff }, kind: { not: "document_read" } },
  });
}

/** Daily: prunes and verifies every chain, and drops what the watch list no longer looks at. */
export async function tendChains(): Promise<void> {
  const old = new Date(Date.now() - SIGNAL_DAYS * DAY_MS);
  await db().signal.deleteMany({ where: { day: { lt: old } } });
  await db().handshake.deleteMany({ where: { at: { lt: old } } });
  for (const { id: workspaceId } of await db().workspace.findMany({ select: { id: true } })) {
    await enqueue(db(), "prune_events", { workspaceId }, { queue: `chain:${workspaceId}` });
    await scheduleVerification(db(), workspaceId);
  }
}
