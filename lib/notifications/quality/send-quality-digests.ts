import { db, type Prisma, transaction } from "@/lib/platform/db";
import { log } from "@/lib/platform/log";
import { addDays, localDay } from "@/lib/platform/time-zones";
import { lockOutbox, postMessage } from "../outbox/post-message";
import { qualityMessage } from "./quality-message";

/** A digest is due once each week has ended, on Monday in UTC, and waits while an earlier message does. */
function dueDigests(now: Date): Prisma.ChannelWhereInput {
  const monday = new Date(addDays(localDay(now, "UTC"), -((now.getUTCDay() + 6) % 7)));
  return { topic: "quality", lastDigestAt: { lt: monday }, messages: { none: { state: "waiting" } } };
}

export async function sendQualityDigests(now = new Date()): Promise<void> {
  const include = { workspace: { select: { id: true, slug: true } } };
  for (const { id, workspace, subject } of await db().channel.findMany({ where: dueDigests(now), include })) {
    try {
      const message = await qualityMessage(workspace, subject, now);
      await transaction(async (tx) => {
        await lockOutbox(tx, id);
        const { count } = await tx.channel.updateMany({
          where: { id, ...dueDigests(now) },
          data: { lastDigestAt: now },
        });
        if (count > 0) await postMessage(tx, id, message, now);
      });
    } catch (error) {
      log().error({ err: error, channelId: id }, "digest not posted; the next run tries again");
    }
  }
}
