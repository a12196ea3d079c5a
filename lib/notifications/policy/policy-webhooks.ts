import { randomUUID } from "node:crypto";
import { z } from "zod";
import { covers } from "@/lib/access/group-reader";
import { groupNameSchema, resolveGroups } from "@/lib/access/groups";
import { can, type Principal } from "@/lib/access/principal";
import type { Finder } from "@/lib/audit/finding";
import { defineCommand } from "@/lib/commands/define-command";
import { db } from "@/lib/platform/db";
import { AppError } from "@/lib/platform/errors";
import { idSchema } from "@/lib/platform/input";
import { policiesPath } from "@/lib/platform/links";
import { destinationOf, destinationShape } from "../add-channel";
import { type ChannelStatus, deliveriesOf } from "../list-channels";
import { lockOutbox } from "../outbox/post-message";

export interface PolicyWebhook {
  id: string;
  /** The receiver's host, or its mail address. */
  label: string;
  team: string | null;
  status: ChannelStatus;
  last_error: string | null;
}

export const addPolicyWebhook = defineCommand({
  name: "policy_webhook.add",
  permission: "policy:manage",
  input: z.strictObject({
    ...destinationShape,
    team: groupNameSchema
      .optional()
      .describe("It hears of what this team may read. Default: what any member may."),
  }),
  async run(context, { team, ...wanted }) {
    const { tx, actor, workspace } = context;
    const teamIds = team ? await resolveGroups(tx, actor, [team], "team") : [];
    if (
      !teamIds.every((id) => actor.groupIds.includes(id) || actor.isOperator) ||
      !(await covers(tx, actor, teamIds))
    ) {
      const message = "A webhook can hear only as a team that you are in, and of what you may read.";
      throw new AppError("missing_permission", message, { fields: { team: message } });
    }
    const channel = { id: randomUUID(), teamId: teamIds[0] ?? null, topic: "policy", subject: null };
    const { secret, ...destination } = await destinationOf(context, channel, wanted);
    const { id, label, kind } = await tx.channel.create({
      data: {
        ...channel,
        ...destination,
        workspaceId: workspace.id,
        trusted: actor.isOperator,
        everyHours: 0,
      },
    });
    return {
      result: { id, label, team: team ?? null, secret },
      audit: { target: { type: "policy_webhook", id, name: label }, after: { team, kind } },
    };
  },
});

export const removePolicyWebhook = defineCommand({
  name: "policy_webhook.remove",
  permission: "policy:manage",
  input: z.strictObject({ id: idSchema }),
  async run({ tx, workspace }, { id }) {
    await lockOutbox(tx, id);
    const channel = await tx.channel.findFirst({ where: { id, workspaceId: workspace.id, topic: "policy" } });
    if (!channel) throw new AppError("channel_not_found");
    await tx.channel.delete({ where: { id } });
    return {
      result: { id, removed: true },
      audit: { target: { type: "policy_webhook", id, name: channel.label } },
    };
  },
});

export async function listPolicyWebhooks({ workspace }: Principal): Promise<PolicyWebhook[]> {
  const channels = await db().channel.findMany({
    where: { workspaceId: workspace.id, topic: "policy" },
    include: { team: true },
    orderBy: { createdAt: "asc" },
  });
  const deliveries = await deliveriesOf(channels.map(({ id }) => id));
  return channels.map(({ id, label, team }) => ({
    ...{ id, label, team: team?.name ?? null },
    status: deliveries.get(id)?.status ?? "unused",
    last_error: deliveries.get(id)?.lastError ?? null,
  }));
}

export const findFailingPolicyWebhooks: Finder = async (principal) => {
  if (!can(principal, "policy:manage")) return [];
  const href = policiesPath(principal.workspace.slug, "/events");
  return (await listPolicyWebhooks(principal)).flatMap(({ id, label, last_error: detail }) =>
    detail
      ? {
          id: `policy-webhook:${id}`,
          severity: "warning" as const,
          title: `Policy events do not reach ${label}`,
          detail,
          href,
        }
      : [],
  );
};
