import { can, type Principal, requirePermission } from "@/lib/access/principal";
import type { Finder } from "@/lib/audit/finding";
import { db, Prisma } from "@/lib/platform/db";
import { workspacePath } from "@/lib/platform/links";
import { plural } from "@/lib/platform/text";
import { type ChannelStatus, deliveriesOf } from "../list-channels";

export interface Feed {
  id: string;
  /** The receiver's host. Its URL is a secret. */
  label: string;
  format: string;
  status: ChannelStatus;
  /** The sealed events that it has yet to deliver, and the time of the first. */
  backlog: number;
  behind_since: Date | null;
  last_delivered_at: Date | null;
  last_error: string | null;
  next_attempt_at: Date | null;
}

/** Each feed `c`, with the last place that it has `delivered` and its `backlog`. */
export const feedsWithBacklog = Prisma.sql`
  "Channel" c, LATERAL (
    SELECT coalesce(min((payload->'data'->>'first')::bigint) - 1, c."postedSeq") AS delivered
    FROM "OutboxMessage" WHERE "channelId" = c.id AND state = 'waiting') AS sent,
  LATERAL (SELECT greatest(max(seq) - delivered, 0)::int AS backlog FROM (
    SELECT seq FROM "EventLink" WHERE "workspaceId" = c."workspaceId" ORDER BY seq DESC LIMIT 1) AS head) AS behind
  WHERE c.topic = 'audit'`;

export async function listFeeds(principal: Principal): Promise<Feed[]> {
  requirePermission(principal, "audit:read");
  const feeds = await db().$queryRaw<Pick<Feed, "id" | "label" | "format" | "backlog" | "behind_since">[]>`
    SELECT c.id, c.label, c.format, backlog,
      (SELECT at FROM "EventLink" WHERE "workspaceId" = c."workspaceId" AND seq = delivered + 1) AS behind_since
    FROM ${feedsWithBacklog} AND c."workspaceId" = ${principal.workspace.id} ORDER BY c."createdAt"`;
  const deliveries = await deliveriesOf(feeds.map(({ id }) => id));
  return feeds.map((feed) => {
    const state = deliveries.get(feed.id);
    return {
      ...feed,
      status: state?.status ?? "unused",
      last_delivered_at: state?.lastDeliveredAt ?? null,
      last_error: state?.lastError ?? null,
      next_attempt_at: state?.nextAttemptAt ?? null,
    };
  });
}

export const findFailingFeeds: Finder = async (principal) => {
  if (!can(principal, "audit:manage") || !can(principal, "audit:read")) return [];
  const failing = (await listFeeds(principal)).filter(({ last_error }) => last_error !== null);
  return failing.map(({ id, label, backlog, last_error }) => ({
    id: `feed:${id}`,
    severity: "error",
    title: `The audit trail does not reach ${label}`,
    detail: `${last_error} The backlog is ${plural(backlog, "event")}.`,
    href: workspacePath(principal.workspace.slug, "/audit/integrity"),
  }));
};
