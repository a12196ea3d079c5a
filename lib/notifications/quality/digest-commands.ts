import { randomUUID } from "node:crypto";
import { z } from "zod";
import { groupNameSchema } from "@/lib/access/groups";
import { requirePermission } from "@/lib/access/principal";
import { type CommandContext, defineCommand } from "@/lib/commands/define-command";
import { AppError } from "@/lib/platform/errors";
import type { Channel } from "@/lib/platform/generated/client";
import { idSchema } from "@/lib/platform/input";
import { destinationOf, destinationShape } from "../add-channel";
import { intervalHours } from "../intervals";
import { lockOutbox, postMessage, retryNow } from "../outbox/post-message";
import { qualityMessage } from "./quality-message";

const targetOf = ({
  id,
  label,
}: Pick<Channel, "id" | "label">): { type: string; id: string; name: string } => ({
  type: "digest",
  id,
  name: label,
});

async function lockDigest({ tx, workspace }: CommandContext, id: string): Promise<Channel> {
  await lockOutbox(tx, id);
  const digest = await tx.channel.findFirst({ where: { id, workspaceId: workspace.id, topic: "quality" } });
  if (!digest) throw new AppError("digest_not_found");
  return digest;
}

const addDigest = defineCommand({
  name: "digest.add",
  permission: "repo:manage",
  input: z.strictObject({
    ...destinationShape,
    team: groupNameSchema.optional().describe("Without it, the whole organisation."),
  }),
  async run(context, { team = null, ...wanted }) {
    const { tx, actor, workspace } = context;
    requirePermission(actor, "quality:read");
    const digest = { id: randomUUID(), teamId: null, topic: "quality", subject: team };
    const { secret, ...destination } = await destinationOf(context, digest, wanted);
    const rhythm = { everyHours: intervalHours.weekly, lastDigestAt: new Date() };
    const { id, kind, label } = await tx.channel.create({
      data: { ...digest, ...destination, ...rhythm, workspaceId: workspace.id, trusted: actor.isOperator },
    });
    return {
      result: { id, team, kind, label, secret },
      audit: { target: targetOf({ id, label }), after: { team, kind } },
    };
  },
});

const removeDigest = defineCommand({
  name: "digest.remove",
  permission: "repo:manage",
  input: z.strictObject({ id: idSchema }),
  async run(context, { id }) {
    const digest = await lockDigest(context, id);
    await context.tx.channel.delete({ where: { id } });
    const before = { team: digest.subject, kind: digest.kind };
    return { result: { id, removed: true }, audit: { target: targetOf(digest), before } };
  },
});

const sendDigest = defineCommand({
  name: "digest.send",
  permission: "repo:manage",
  input: z.strictObject({ id: idSchema }),
  async run(context, { id }) {
    const { tx, workspace } = context;
    const digest = await lockDigest(context, id);
    const now = new Date();
    if ((await tx.outboxMessage.count({ where: { channelId: id, state: "waiting" } })) === 0)
      await postMessage(tx, id, await qualityMessage(workspace, digest.subject, now), now);
    await retryNow(tx, id, now);
    return { result: { id, queued: true }, audit: { target: targetOf(digest) } };
  },
});

export const digestCommands = { addDigest, removeDigest, sendDigest };
