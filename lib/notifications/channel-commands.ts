import { z } from "zod";
import { type CommandContext, defineCommand } from "@/lib/commands/define-command";
import { AppError } from "@/lib/platform/errors";
import type { Channel, Group } from "@/lib/platform/generated/client";
import { idSchema } from "@/lib/platform/input";
import { workspacePath } from "@/lib/platform/links";
import { settings } from "@/lib/platform/settings";
import { addChannel } from "./add-channel";
import { intervalOf } from "./intervals";
import { managedChannels } from "./list-channels";
import type { Message } from "./outbox/message";
import { lockOutbox, postMessage, retryNow } from "./outbox/post-message";

const TEST = "channel.test";

type ManagedChannel = Channel & { team: Group };

async function lockChannel({ tx, actor }: CommandContext, id: string): Promise<ManagedChannel> {
  await lockOutbox(tx, id);
  const channel = await tx.channel.findFirst({
    where: { ...managedChannels(actor), id },
    include: { team: true },
  });
  if (!channel?.team) throw new AppError("channel_not_found");
  return { ...channel, team: channel.team };
}

const removeChannel = defineCommand({
  name: "channel.remove",
  permission: "source:manage",
  input: z.strictObject({ id: idSchema }),
  async run(context, { id }) {
    const { label, team, kind, everyHours } = await lockChannel(context, id);
    await context.tx.channel.delete({ where: { id } });
    const before = { team: team.name, kind, every: intervalOf(everyHours) };
    return { result: { id, removed: true }, audit: { target: { type: "channel", id, name: label }, before } };
  },
});

function testMessage(workspace: string, team: string): Message {
  const url = settings().url + workspacePath(workspace, "/settings");
  return {
    type: TEST,
    title: "A test message from Colophon",
    lines: [{ text: `Digests about the sources owned by ${team} will arrive here.`, url }],
    url,
    data: { workspace, team },
  };
}

/** Whoever asks has probably just mended the receiver, so what waits ahead of the test is tried at once too. */
const testChannel = defineCommand({
  name: TEST,
  permission: "source:manage",
  input: z.strictObject({ id: idSchema }),
  async run(context, { id }) {
    const { tx, workspace } = context;
    const { label, team } = await lockChannel(context, id);
    const now = new Date();
    const waitingTests = await tx.outboxMessage.count({
      where: { channelId: id, state: "waiting", payload: { path: ["type"], equals: TEST } },
    });
    if (waitingTests === 0) await postMessage(tx, id, testMessage(workspace.slug, team.name), now);
    await retryNow(tx, id, now);
    return { result: { id, queued: true }, audit: { target: { type: "channel", id, name: label } } };
  },
});

export const notificationCommands = { addChannel, removeChannel, testChannel };
