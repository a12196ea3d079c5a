import { db, type Prisma, transaction, type Tx } from "@/lib/platform/db";
import { workspacePath } from "@/lib/platform/links";
import { log } from "@/lib/platform/log";
import { settings } from "@/lib/platform/settings";
import { hoursAfter, intervalHours, intervals } from "./intervals";
import { listNotices, type Notice } from "./list-notices";
import type { Message } from "./outbox/message";
import { lockOutbox, postMessage } from "./outbox/post-message";

const DIGEST = "sources.digest";

/** A channel with a backlog waits, so that once it recovers it gets one current digest and not many old. */
function dueChannels(now: Date): Prisma.ChannelWhereInput {
  const passed = intervals.map((interval) => ({
    everyHours: { lte: intervalHours[interval] },
    lastDigestAt: { lte: hoursAfter(now, -intervalHours[interval]) },
  }));
  return {
    topic: "sources",
    OR: [{ lastDigestAt: null }, ...passed],
    messages: { none: { state: "waiting" } },
  };
}

function digestOf(workspace: string, team: string, notices: Notice[], heardIds: string[]): Message {
  const { url: origin } = settings();
  const items = notices.map(({ href, ...notice }) => ({
    ...notice,
    url: origin + href,
    is_new: !heardIds.includes(notice.id),
  }));
  // Otherwise a long list of old matters could push the news out of a chat message.
  items.sort((a, b) => Number(b.is_new) - Number(a.is_new));
  return {
    type: DIGEST,
    title: `Sources owned by ${team} need attention`,
    lines: items.map(({ text, url }) => ({ text, url })),
    url: origin + workspacePath(workspace),
    data: { workspace, team, notices: items },
  };
}

async function lastDigestFailed(tx: Tx, channelId: string): Promise<boolean> {
  const last = await tx.outboxMessage.findFirst({
    where: { channelId, payload: { path: ["type"], equals: DIGEST } },
    orderBy: { id: "desc" },
    select: { state: true },
  });
  return last?.state === "failed";
}

async function sendDigest(tx: Tx, id: string, now: Date): Promise<void> {
  await lockOutbox(tx, id);
  const channel = await tx.channel.findFirst({
    where: { id, ...dueChannels(now) },
    include: { workspace: { select: { id: true, slug: true } }, team: true },
  });
  if (!channel?.team) return;
  const { workspace, team, lastDigestAt } = channel;
  const notices = await listNotices(tx, workspace, team.id, now);
  const heardIds = (await lastDigestFailed(tx, id)) ? [] : channel.reportedIds;
  const reportedIds = notices.map((notice) => notice.id);
  const hasNews = reportedIds.some((noticeId) => !heardIds.includes(noticeId));
  const reminderIsDue = !lastDigestAt || hoursAfter(lastDigestAt, intervalHours.weekly) <= now;

  if (notices.length > 0 && (hasNews || reminderIsDue)) {
    await postMessage(tx, id, digestOf(workspace.slug, team.name, notices, heardIds), now);
    await tx.channel.update({ where: { id }, data: { reportedIds, lastDigestAt: now } });
  } else if (reportedIds.length < channel.reportedIds.length) {
    // What was mended is forgotten, so that it is news if it comes back.
    await tx.channel.update({ where: { id }, data: { reportedIds } });
  }
}

/** Posts a digest to each channel whose interval has passed, if its team has something to hear. */
export async function sendDigests(now = new Date()): Promise<void> {
  for (const { id } of await db().channel.findMany({ where: dueChannels(now), select: { id: true } })) {
    await transaction((tx) => sendDigest(tx, id, now)).catch((error: unknown) =>
      log().error({ err: error, channelId: id }, "digest not posted; the next run tries again"),
    );
  }
}
