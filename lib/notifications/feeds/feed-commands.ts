import { randomUUID } from "node:crypto";
import { z } from "zod";
import { requirePermission } from "@/lib/access/principal";
import { baseOf, headOf } from "@/lib/audit/chain/chain-ends";
import type { EventTarget } from "@/lib/audit/record-event";
import { type CommandContext, defineCommand } from "@/lib/commands/define-command";
import { AppError } from "@/lib/platform/errors";
import { idSchema } from "@/lib/platform/input";
import { requireAllowed, webhookUrlSchema } from "../add-channel";
import { lockOutbox, retryNow } from "../outbox/post-message";
import { createWebhook, hostOf, sealWebhook } from "../outbox/webhook-target";

export const feedFormats = ["json", "jsonl"] as const;

const ownHeaders = /^(host|connection|content-.*|transfer-encoding|upgrade|expect|keep-alive|webhook-.*)$/;

const headerSchema = z
  .string()
  .trim()
  .max(4000)
  .regex(/^[\w-]+: *[!-~][ -~]*$/, "Give one header as Name: value, such as Authorization: Splunk 1234.")
  .refine(
    (line) => !ownHeaders.test(line.split(":")[0]?.toLowerCase() ?? ""),
    "Colophon sets this header itself.",
  );

function toHeaders(line: string): Record<string, string> {
  const [name = "", ...value] = line.split(":");
  return { [name.toLowerCase()]: value.join(":").trim() };
}

const addFeed = defineCommand({
  name: "feed.add",
  permission: "audit:manage",
  input: z.strictObject({
    url: webhookUrlSchema,
    format: z.enum(feedFormats, "Use json or jsonl.").default("json"),
    header: headerSchema.optional().describe("Sent with each request, and stored encrypted."),
    history: z.boolean().default(false).describe("Also send the events that are already there."),
  }),
  async run(context, { url, format, header, history }) {
    const { tx, actor, workspace } = context;
    // A feed carries who asked for what.
    requirePermission(actor, "audit:inspect");
    await requireAllowed(context, url);
    const [id, label] = [randomUUID(), hostOf(url)];
    const webhook = { ...createWebhook(url), headers: header ? toHeaders(header) : undefined };
    const start = history ? await baseOf(tx, workspace.id) : await headOf(tx, workspace.id);
    await tx.channel.create({
      data: {
        id,
        workspaceId: workspace.id,
        topic: "audit",
        kind: "webhook",
        label,
        webhook: sealWebhook(id, webhook),
        trusted: actor.isOperator,
        everyHours: 0,
        format,
        postedSeq: start?.seq ?? 0,
      },
    });
    return {
      result: { id, label, format, secret: webhook.secret },
      audit: { target: { type: "feed", id, name: label }, after: { format, history } },
    };
  },
});

async function lockFeed({ tx, workspace }: CommandContext, id: string): Promise<EventTarget> {
  await lockOutbox(tx, id);
  const feed = await tx.channel.findFirst({ where: { id, workspaceId: workspace.id, topic: "audit" } });
  if (!feed) throw new AppError("feed_not_found");
  return { type: "feed", id, name: feed.label };
}

const removeFeed = defineCommand({
  name: "feed.remove",
  permission: "audit:manage",
  input: z.strictObject({ id: idSchema }),
  async run(context, { id }) {
    const target = await lockFeed(context, id);
    await context.tx.channel.delete({ where: { id } });
    return { result: { id, removed: true }, audit: { target } };
  },
});

const retryFeed = defineCommand({
  name: "feed.retry",
  permission: "audit:manage",
  input: z.strictObject({ id: idSchema }),
  async run(context, { id }) {
    const target = await lockFeed(context, id);
    await retryNow(context.tx, id, new Date());
    return { result: { id, queued: true }, audit: { target } };
  },
});

export const feedCommands = { addFeed, removeFeed, retryFeed };
