import { randomBytes } from "node:crypto";
import { z } from "zod";
import { systemCaller } from "@/lib/access/principal";
import { defineCommand } from "@/lib/commands/define-command";
import { runCommand } from "@/lib/commands/run-command";
import { followsRef, readPush } from "@/lib/ingest/connectors/git/push-webhook";
import { db } from "@/lib/platform/db";
import { AppError } from "@/lib/platform/errors";
import { slugSchema } from "@/lib/platform/input";
import type { RequestContext } from "@/lib/platform/request-context";
import { seal, unseal } from "@/lib/platform/seal";
import { settings } from "@/lib/platform/settings";
import { lockManagedSource, sourceTarget } from "../find-source";
import { queueDiscovery } from "./discover-versions";
import { queueSync } from "./queue-sync";

const purposeOf = (sourceId: string): string => `webhook:${sourceId}`;

export const webhookUrl = (sourceId: string): string => `${settings().url}/api/v1/hooks/${sourceId}`;

/** In the form that GitLab requires of a signing token. GitHub takes any text. */
export const newWebhookSecret = (): string => `whsec_${randomBytes(32).toString("base64")}`;

export const createWebhook = defineCommand({
  name: "source.create_webhook",
  permission: "source:manage",
  input: z.strictObject({ source: slugSchema }),
  async run({ tx, actor }, input) {
    const source = await lockManagedSource(tx, actor, input.source);
    if (!source.versions.some(({ kind }) => kind === "git"))
      throw new AppError(
        "invalid_input",
        `${source.slug} is not a git repository, so no push can start its sync.`,
      );
    const secret = newWebhookSecret();
    await tx.source.update({
      where: { id: source.id },
      data: { webhookSecret: seal(secret, purposeOf(source.id)) },
    });
    const note = source.webhookSecret ? "The earlier secret no longer works." : undefined;
    return { result: { url: webhookUrl(source.id), secret }, audit: { target: sourceTarget(source), note } };
  },
});

export const deleteWebhook = defineCommand({
  name: "source.delete_webhook",
  permission: "source:manage",
  input: z.strictObject({ source: slugSchema }),
  async run({ tx, actor }, input) {
    const source = await lockManagedSource(tx, actor, input.source);
    if (!source.webhookSecret) throw new AppError("nothing_to_change", `${source.slug} has no webhook.`);
    await tx.source.update({ where: { id: source.id }, data: { webhookSecret: null } });
    return { result: { name: source.slug, deleted: true }, audit: { target: sourceTarget(source) } };
  },
});

const syncPushed = defineCommand({
  name: "source.push",
  permission: "source:manage",
  input: z.object({ source: slugSchema, refs: z.array(z.string()), default_branch: z.string().optional() }),
  async run({ tx, actor }, { refs, default_branch, source: slug }) {
    const source = await lockManagedSource(tx, actor, slug);
    const syncs = [];
    for (const { id, name, kind, ref } of source.versions) {
      if (kind === "git" && refs.some((pushed) => followsRef(ref, pushed, default_branch)))
        syncs.push({ version: name, id: await queueSync(tx, actor, id) });
    }
    if (refs.some((ref) => ref.startsWith("refs/tags/"))) await queueDiscovery(tx, source);
    return { result: { syncs }, audit: { target: sourceTarget(source), after: { refs, syncs } } };
  },
});

/** A source without a webhook answers as a wrong signature does. */
export async function receivePush(
  sourceId: string,
  headers: Headers,
  readBody: () => Promise<Buffer>,
  context: RequestContext,
): Promise<object> {
  const id = z.uuid().safeParse(sourceId).data ?? "";
  const source = await db().source.findUnique({ where: { id }, include: { workspace: true } });
  if (!source?.webhookSecret) throw new AppError("invalid_signature");
  const push = readPush(headers, await readBody(), unseal(source.webhookSecret, purposeOf(source.id)));
  if ("ignored" in push) return { syncs: [], ...push };
  const caller = { ...systemCaller(source.workspace, "Push webhook"), ...context };
  return runCommand(syncPushed, caller, {
    source: source.slug,
    refs: push.refs,
    default_branch: push.defaultBranch,
  });
}
