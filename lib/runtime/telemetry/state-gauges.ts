import { Gauge, Registry } from "prom-client";
import { lastVerification } from "@/lib/audit/chain/integrity";
import { feedsWithBacklog } from "@/lib/notifications/feeds/list-feeds";
import { db } from "@/lib/platform/db";
import { countPendingJobs } from "@/lib/platform/jobs";

type Reading = [name: string, help: string, value: number];

async function readState(): Promise<Reading[]> {
  const [state] = await db().$queryRaw<
    [{ unsealed: number; oldest: Date | null; backlog: number; waiting: number }]
  >`
    SELECT (SELECT count(*)::int FROM "UnsealedEvent") AS unsealed,
      (SELECT at FROM "Event" WHERE id = (SELECT min("eventId") FROM "UnsealedEvent")) AS oldest,
      (SELECT coalesce(sum(backlog), 0)::int FROM ${feedsWithBacklog}) AS backlog,
      (SELECT count(*)::int FROM "OutboxMessage" WHERE state = 'waiting') AS waiting`;
  let broken = 0;
  for (const { workspaceId } of await db().chain.findMany({ select: { workspaceId: true } }))
    if ((await lastVerification(workspaceId))?.valid === false) broken++;
  const lag = state.oldest ? Math.max(0, Date.now() - state.oldest.getTime()) / 1000 : 0;
  return [
    ["pending_jobs", "Jobs that are running or due.", await countPendingJobs()],
    ["unsealed_events", "Events that wait to be sealed.", state.unsealed],
    ["seal_lag_seconds", "The age of the oldest event that waits to be sealed.", lag],
    ["broken_chains", "Workspaces whose last verification found a fault.", broken],
    ["feed_backlog_events", "Events that feeds have yet to deliver.", state.backlog],
    ["outbox_waiting_messages", "Messages that wait in the outbox.", state.waiting],
  ];
}

/** The same on every node. While the database is away they are absent, not zero. */
export async function stateGauges(): Promise<Registry> {
  const registry = new Registry();
  const state = await readState().catch(() => null);
  const readings: Reading[] = [
    ["database_up", "1 if the database answered this scrape.", state ? 1 : 0],
    ...(state ?? []),
  ];
  for (const [name, help, value] of readings)
    new Gauge({ name: `colophon_${name}`, help, registers: [registry] }).set(value);
  return registry;
}
