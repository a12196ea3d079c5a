// A feed's message names a stretch of the chain, and its body is made when it is sent. So a receiver that
// is down for a week costs one row, and details that were erased meanwhile stay erased.
import { isMissing, readChain } from "@/lib/audit/chain/read-chain";
import { inertJson, type SealedEvent } from "@/lib/audit/event-record";
import { db, transaction } from "@/lib/platform/db";
import type { Channel } from "@/lib/platform/generated/client";
import type { Envelope } from "./message";
import { lockOutbox, scheduleDelivery } from "./post-message";
import type { WebhookBody } from "./send-webhook";

const TYPE = "audit.events";
const MAX_EVENTS = 500;
/** Most collectors take a megabyte. A single larger event still goes, alone. */
const MAX_BYTES = 500_000;
const BYTES_BESIDE_DETAILS = 1000;

export interface Stretch {
  first: number;
  last: number;
}

/** Posts the next stretch of a feed that has nothing waiting. False if there is none, or the channel is no feed. */
export function postNextEvents(channelId: string, now: Date): Promise<boolean> {
  return transaction(async (tx) => {
    await lockOutbox(tx, channelId);
    const feed = await tx.channel.findFirst({
      where: { id: channelId, topic: "audit", messages: { none: { state: "waiting" } } },
    });
    if (!feed) return false;
    const [{ first, last }] = await tx.$queryRaw<[{ first: bigint | null; last: bigint | null }]>`
      SELECT min(seq) AS first, coalesce(max(seq) FILTER (WHERE bytes <= ${MAX_BYTES}), min(seq)) AS last FROM (
        SELECT seq, sum(${BYTES_BESIDE_DETAILS} + coalesce((SELECT octet_length(details::text) FROM "Event" WHERE id = l."eventId"), 0))
          OVER (ORDER BY seq) AS bytes
        FROM (SELECT seq, "eventId" FROM "EventLink" WHERE "workspaceId" = ${feed.workspaceId} AND seq > ${feed.postedSeq}
          ORDER BY seq LIMIT ${MAX_EVENTS}) AS l) AS sized`;
    if (first === null || last === null) return false;

    // One a second would pile up. The last stays, for the time of the last delivery.
    const [newest] = await tx.outboxMessage.findMany({
      where: { channelId },
      orderBy: { id: "desc" },
      take: 1,
    });
    if (newest) await tx.outboxMessage.deleteMany({ where: { channelId, id: { lt: newest.id } } });
    const payload = { type: TYPE, data: { first: Number(first), last: Number(last) } };
    await tx.outboxMessage.create({ data: { channelId, payload, createdAt: now, nextAttemptAt: now } });
    await tx.channel.update({ where: { id: channelId }, data: { postedSeq: last } });
    return true;
  });
}

/** Starts the delivery of each idle feed that the chain has got ahead of. */
export async function wakeFeeds(): Promise<void> {
  const behind = await db().$queryRaw<{ id: string }[]>`
    SELECT id FROM "Channel" c WHERE topic = 'audit'
      AND "postedSeq" < (SELECT max(seq) FROM "EventLink" WHERE "workspaceId" = c."workspaceId")
      AND NOT EXISTS (SELECT FROM "OutboxMessage" WHERE "channelId" = c.id AND state = 'waiting')`;
  for (const { id } of behind) await scheduleDelivery(db(), id);
}

export async function feedBody(
  feed: Channel & { workspace: { slug: string } },
  { data, createdAt }: Envelope,
): Promise<WebhookBody> {
  const { first, last } = data as Stretch;
  const events: SealedEvent[] = [];
  for await (const page of readChain(db(), feed.workspaceId, { after: first - 1, through: last }))
    events.push(...page.filter((event) => !isMissing(event)));
  if (feed.format === "jsonl")
    return { type: "application/x-ndjson", text: events.map((event) => `${inertJson(event)}\n`).join("") };
  const body = { type: TYPE, timestamp: createdAt, data: { workspace: feed.workspace.slug, events } };
  return { type: "application/json", text: inertJson(body) };
}
