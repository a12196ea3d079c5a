import { z } from "zod";
import { systemCaller } from "@/lib/access/principal";
import { defineCommand } from "@/lib/commands/define-command";
import { runCommand } from "@/lib/commands/run-command";
import { db } from "@/lib/platform/db";
import { AppError } from "@/lib/platform/errors";
import { slugSchema } from "@/lib/platform/input";
import type { RequestContext } from "@/lib/platform/request-context";
import { settings } from "@/lib/platform/settings";
import { newWebhookSecret } from "@/lib/sources/sync/push-webhook";
import { readDelivery } from "../forge/read-delivery";
import { findRepository, loadRepository, repositoryTarget } from "./find-repository";
import { queueImport } from "./queue-work";
import { sealSecret, secretOf } from "./reach-repository";

const input = z.strictObject({ repository: slugSchema });

export const forgeWebhookUrl = (id: string): string => `${settings().url}/api/v1/hooks/repositories/${id}`;

export const createRepositoryWebhook = defineCommand({
  name: "repo.create_webhook",
  permission: "repo:manage",
  input,
  async run({ tx, workspace }, { repository: slug }) {
    const repository = await findRepository(tx, workspace.id, slug);
    const { id } = repository;
    const secret = newWebhookSecret();
    await tx.repository.update({
      where: { id },
      data: { webhookSecret: sealSecret(id, "webhookSecret", secret) },
    });
    const note = repository.webhookSecret ? "The earlier secret no longer works." : undefined;
    return {
      result: { url: forgeWebhookUrl(id), secret },
      audit: { target: repositoryTarget(repository), note },
    };
  },
});

export const deleteRepositoryWebhook = defineCommand({
  name: "repo.delete_webhook",
  permission: "repo:manage",
  input,
  async run({ tx, workspace }, { repository: slug }) {
    const repository = await findRepository(tx, workspace.id, slug);
    if (!repository.webhookSecret) throw new AppError("nothing_to_change", `${slug} has no webhook.`);
    await tx.repository.update({ where: { id: repository.id }, data: { webhookSecret: null } });
    return { result: { name: slug, deleted: true }, audit: { target: repositoryTarget(repository) } };
  },
});

/** A delivery only prompts an import, which reads pull requests too. So repeats and gaps do no harm. */
const answerDelivery = defineCommand({
  name: "repo.delivery",
  permission: "repo:manage",
  input: input.extend({ kind: z.string() }),
  async run({ tx, workspace }, { repository: slug }) {
    const repository = await findRepository(tx, workspace.id, slug);
    await queueImport(tx, repository.id);
    return { result: { queued: true }, audit: { target: repositoryTarget(repository) } };
  },
});

/** A repository without a webhook answers as a wrong signature does. */
export async function receiveDelivery(
  id: string,
  headers: Headers,
  readBody: () => Promise<Buffer>,
  context: RequestContext,
): Promise<object> {
  const repository = await loadRepository(db(), z.uuid().safeParse(id).data ?? "");
  const secret = repository && secretOf(repository, "webhookSecret");
  if (!secret) throw new AppError("invalid_signature");
  const delivery = readDelivery(headers, await readBody(), secret);
  if ("ignored" in delivery) return { queued: false, ...delivery };
  const caller = { ...systemCaller(repository.workspace, "Forge webhook"), ...context };
  return runCommand(answerDelivery, caller, { repository: repository.slug, kind: delivery.wants });
}
