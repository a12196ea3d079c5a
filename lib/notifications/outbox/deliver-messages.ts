import { sha256 } from "@/lib/platform/crypto";
import { db, type Prisma } from "@/lib/platform/db";
import { isAppError } from "@/lib/platform/errors";
import { log } from "@/lib/platform/log";
import { feedBody, postNextEvents } from "./feed-messages";
import type { DeliveryFailure, Envelope, Message } from "./message";
import { scheduleDelivery } from "./post-message";
import { nextAttemptAt, nextFeedAttemptAt, RETRY_DAYS } from "./retry-schedule";
import { sendMail } from "./send-mail";
import { chatBody, sendWebhook } from "./send-webhook";
import { openWebhook, privateHostsOf } from "./webhook-target";

const withChannel = {
  channel: { include: { workspace: { select: { allowedHosts: true, slug: true } } } },
} as const;
type Waiting = Prisma.OutboxMessageGetPayload<{ include: typeof withChannel }>;

async function send(message: Waiting, now: Date, signal: AbortSignal): Promise<DeliveryFailure | null> {
  const { channel, createdAt } = message;
  // Row ids count every workspace's messages, which is no receiver's business.
  const id = `msg_${sha256(`${channel.id}:${message.id}`).slice(0, 32)}`;
  const envelope: Envelope = { ...(message.payload as unknown as Message), id, createdAt };
  if (channel.kind === "email") return sendMail(channel.label, envelope);
  const webhook = openWebhook(channel);
  const privateHosts = privateHostsOf(webhook.url, channel.trusted, channel.workspace.allowedHosts);
  const body = channel.topic === "audit" ? await feedBody(channel, envelope) : chatBody(envelope);
  return sendWebhook(webhook, id, body, { privateHosts, now, signal });
}

/** Even a fault of ours counts as an attempt, or its message would hold up the channel for ever. */
function asFailure(error: unknown, channelId: string): DeliveryFailure {
  if (isAppError(error)) return { reason: error.message };
  log().error({ channelId, name: (error as Error).name }, "message not sent");
  return { reason: "Colophon could not prepare the message." };
}

function outcomeOf(
  message: Waiting,
  failure: DeliveryFailure | null,
  now: Date,
): Prisma.OutboxMessageUpdateManyMutationInput {
  const attempts = message.attempts + 1;
  if (!failure) return { attempts, state: "delivered", lastError: null, finishedAt: now };
  const next =
    message.channel.topic === "audit"
      ? nextFeedAttemptAt(attempts, failure, now)
      : nextAttemptAt({ attempts, createdAt: message.createdAt }, failure, now);
  if (next) return { attempts, lastError: failure.reason, nextAttemptAt: next };
  const lastError = failure.final ? failure.reason : `${failure.reason} Given up after ${RETRY_DAYS} days.`;
  return { attempts, state: "failed", lastError, finishedAt: now };
}

/** Sends a channel's messages, oldest first, until one has to wait. After a crash one may go twice. */
export async function deliverMessages(
  channelId: string,
  signal: AbortSignal,
  clock: () => Date = () => new Date(),
): Promise<void> {
  for (;;) {
    signal.throwIfAborted();
    const message = await db().outboxMessage.findFirst({
      where: { channelId, state: "waiting" },
      orderBy: { id: "asc" },
      include: withChannel,
    });
    if (!message && (await postNextEvents(channelId, clock()))) continue;
    if (!message) return;
    const waitMs = message.nextAttemptAt.getTime() - clock().getTime();
    if (waitMs > 0) return scheduleDelivery(db(), channelId, Math.ceil(waitMs / 1000));

    const failure = await send(message, clock(), signal).catch((error) => asFailure(error, channelId));
    // An attempt that the worker cut short is not the receiver's failure.
    if (failure) signal.throwIfAborted();
    // Not `update`, since the channel may have been removed meanwhile.
    await db().outboxMessage.updateMany({
      where: { id: message.id },
      data: outcomeOf(message, failure, clock()),
    });
  }
}
