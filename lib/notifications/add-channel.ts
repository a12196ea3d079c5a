import { randomUUID } from "node:crypto";
import { z } from "zod";
import { groupNameSchema, resolveGroups } from "@/lib/access/groups";
import { type CommandContext, defineCommand } from "@/lib/commands/define-command";
import { admitHost } from "@/lib/ingest/connectors/address-rule";
import { proxyFor } from "@/lib/ingest/connectors/http/proxy";
import { AppError, type ErrorCode, isAppError } from "@/lib/platform/errors";
import type { Channel } from "@/lib/platform/generated/client";
import { invalidField } from "@/lib/platform/input";
import { settings } from "@/lib/platform/settings";
import { manages } from "@/lib/sources/find-source";
import { intervalHours, intervals } from "./intervals";
import { MAIL_NOT_SET_UP } from "./outbox/send-mail";
import { createWebhook, hostOf, privateHostsOf, sealWebhook } from "./outbox/webhook-target";

type Destination = Pick<Channel, "kind" | "label" | "webhook"> & { secret: string | null };

export const webhookUrlSchema = z
  .url({ protocol: /^https?$/, error: "Give an https:// or http:// URL.", abort: true })
  .max(2000)
  .refine((url) => !new URL(url).username && !new URL(url).password, {
    error: "Leave out the user name and password. The receiver can check the signature instead.",
  });

function refuse(code: ErrorCode, field: string, message: string): never {
  throw new AppError(code, message, { fields: { [field]: message } });
}

/** For a prompt answer. Each delivery checks again, since DNS and the allowed hosts change. */
export async function requireAllowed({ tx, actor, workspace }: CommandContext, url: string): Promise<void> {
  const { allowedHosts } = await tx.workspace.findUniqueOrThrow({ where: { id: workspace.id } });
  await admitHost(hostOf(url), privateHostsOf(url, actor.isOperator, allowedHosts)).catch(
    (error: unknown) => {
      if (!isAppError(error)) throw error;
      // On some networks only the proxy can resolve outside names.
      if (error.code === "location_unreachable" && proxyFor(new URL(url), process.env)) return;
      refuse(error.code, "url", error.message);
    },
  );
}

async function webhookDestination(context: CommandContext, id: string, url: string): Promise<Destination> {
  await requireAllowed(context, url);
  const webhook = createWebhook(url);
  return { kind: "webhook", label: hostOf(url), webhook: sealWebhook(id, webhook), secret: webhook.secret };
}

export const destinationShape = {
  url: webhookUrlSchema.optional().describe("A webhook's URL. Give this or `email`."),
  email: z.string().trim().toLowerCase().max(254).pipe(z.email("Give one mail address.")).optional(),
};

export async function destinationOf(
  context: CommandContext,
  { id, ...digest }: Pick<Channel, "id" | "teamId" | "topic" | "subject">,
  { url, email }: { url?: string; email?: string },
): Promise<Destination> {
  if (url && email) throw invalidField("email", "Give a webhook's URL or a mail address, not both.");
  if (url) return webhookDestination(context, id, url);
  if (!email) throw invalidField("url", "Give a webhook's URL or a mail address.");
  if (!settings().mail) refuse("invalid_input", "email", MAIL_NOT_SET_UP);
  const where = { ...digest, workspaceId: context.workspace.id, kind: "email", label: email } as const;
  if (await context.tx.channel.count({ where }))
    refuse(
      "already_exists",
      "email",
      `${email} already gets this ${(digest.teamId ?? digest.subject) ? "team's " : ""}digest.`,
    );
  return { kind: "email", label: email, webhook: null, secret: null };
}

export const addChannel = defineCommand({
  name: "channel.add",
  permission: "source:manage",
  input: z.strictObject({
    team: groupNameSchema,
    ...destinationShape,
    every: z.enum(intervals, "Use hourly, daily or weekly.").default("daily"),
  }),
  async run(context, { team, every, ...wanted }) {
    const { tx, actor, workspace } = context;
    const [teamId = ""] = await resolveGroups(tx, actor, [team], "team");
    if (!manages(actor, { ownerId: teamId }))
      refuse("missing_permission", "team", `You are not in ${team}. Choose one of your own teams.`);

    const id = randomUUID();
    const { secret, ...destination } = await destinationOf(
      context,
      { id, teamId, topic: "sources", subject: null },
      wanted,
    );
    await tx.channel.create({
      data: {
        ...destination,
        id,
        workspaceId: workspace.id,
        teamId,
        trusted: actor.isOperator,
        everyHours: intervalHours[every],
      },
    });
    const { kind, label } = destination;
    return {
      result: { id, team, kind, label, every, secret },
      audit: { target: { type: "channel", id, name: label }, after: { team, kind, every } },
    };
  },
});
