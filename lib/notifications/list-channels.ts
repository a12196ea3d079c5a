import { can, type Principal, requirePermission } from "@/lib/access/principal";
import { db, type Prisma } from "@/lib/platform/db";
import type { ChannelKind } from "@/lib/platform/generated/enums";
import { type Interval, intervalOf } from "./intervals";

/** Of the oldest waiting message, or else of the last one that finished. */
export type ChannelStatus = "unused" | "sending" | "retrying" | "delivered" | "failed";

export interface ChannelSummary {
  id: string;
  team: string;
  kind: ChannelKind;
  /** The mail address, or the webhook's host. */
  label: string;
  every: Interval;
  status: ChannelStatus;
  lastDeliveredAt: Date | null;
  /** The messages that wait. */
  backlog: number;
  /** Set while the status is `retrying` or `failed`. */
  lastError: string | null;
  nextAttemptAt: Date | null;
  createdAt: Date;
}

export type Deliveries = Pick<
  ChannelSummary,
  "status" | "lastDeliveredAt" | "backlog" | "lastError" | "nextAttemptAt"
>;

/** Admins manage every channel, curators those of their teams. */
export function managedChannels(principal: Principal): Prisma.ChannelWhereInput {
  const teamId = can(principal, "source:oversee") ? { not: null } : { in: [...principal.groupIds] };
  return { workspaceId: principal.workspace.id, topic: "sources", teamId };
}

export async function deliveriesOf(channelIds: string[]): Promise<Map<string, Deliveries>> {
  const rows = await db().$queryRaw<(Deliveries & { id: string })[]>`
    SELECT c.id, shown."lastError", totals.*,
      CASE WHEN shown.state IS NULL THEN 'unused' WHEN shown.state <> 'waiting' THEN shown.state::text
        WHEN shown."lastError" IS NULL THEN 'sending' ELSE 'retrying' END AS status,
      CASE WHEN shown.state = 'waiting' THEN shown."nextAttemptAt" END AS "nextAttemptAt"
    FROM unnest(${channelIds}::text[]) AS c(id)
    CROSS JOIN LATERAL (
      SELECT count(*) FILTER (WHERE state = 'waiting')::int AS backlog,
        max("finishedAt") FILTER (WHERE state = 'delivered') AS "lastDeliveredAt"
      FROM "OutboxMessage" WHERE "channelId" = c.id) AS totals
    LEFT JOIN "OutboxMessage" shown ON shown.id = (
      SELECT coalesce(min(id) FILTER (WHERE state = 'waiting'), max(id))
      FROM "OutboxMessage" WHERE "channelId" = c.id)`;
  return new Map(rows.map((row) => [row.id, row]));
}

export async function listChannels(principal: Principal, onlyId?: string): Promise<ChannelSummary[]> {
  requirePermission(principal, "source:manage");
  const channels = await db().channel.findMany({
    where: { ...managedChannels(principal), id: onlyId },
    select: { id: true, kind: true, label: true, everyHours: true, createdAt: true, team: true },
    orderBy: [{ team: { name: "asc" } }, { createdAt: "asc" }],
  });
  const deliveries = await deliveriesOf(channels.map(({ id }) => id));
  return channels.flatMap(({ team, everyHours, ...channel }) => {
    const row = deliveries.get(channel.id);
    return row && team ? [{ ...channel, ...row, team: team.name, every: intervalOf(everyHours) }] : [];
  });
}
