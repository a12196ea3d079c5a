import { randomUUID } from "node:crypto";
import { z } from "zod";
import { defineCommand } from "@/lib/commands/define-command";
import { hashOf } from "@/lib/platform/crypto";
import { Prisma, type Tx } from "@/lib/platform/db";
import { AppError } from "@/lib/platform/errors";
import { slugSchema } from "@/lib/platform/input";
import { enqueue } from "@/lib/platform/jobs";
import { sendsReports } from "../permissions";
import { admitRepository } from "./admit-repository";
import { findRepository, lockRepository, type RepositoryRecord, repositoryTarget } from "./find-repository";
import { settingsOf } from "./list-repositories";
import { queueImport, queueWork } from "./queue-work";
import { repositoryFields } from "./repository-fields";

export const addRepository = defineCommand({
  name: "repo.add",
  permission: "repo:manage",
  input: repositoryFields.extend({ name: slugSchema }),
  async run(context, { name: slug, ...wanted }) {
    const { tx, workspace } = context;
    if (await tx.repository.count({ where: { workspaceId: workspace.id, slug } })) {
      const message = `A repository is already named ${slug}.`;
      throw new AppError("already_exists", message, { fields: { name: message } });
    }
    const id = randomUUID();
    const columns = await admitRepository(context, id, wanted);
    const data = { ...columns, id, slug, workspaceId: workspace.id } as Prisma.RepositoryUncheckedCreateInput;
    await tx.repository.create({ data });
    await queueImport(tx, id);
    const after = settingsOf(await findRepository(tx, workspace.id, slug));
    return { result: after, audit: { target: repositoryTarget({ id, slug }), after } };
  },
});

/** Another project's numbers name other pull requests. */
async function forgetPulls(tx: Tx, repositoryId: string): Promise<void> {
  await tx.pull.deleteMany({ where: { repositoryId } });
  await tx.changeCommit.deleteMany({ where: { viaPull: true, change: { repositoryId } } });
  await tx.change.updateMany({
    where: { repositoryId, pullNumber: { not: null } },
    data: { pullNumber: null, endsPull: false, stale: true },
  });
  await tx.repository.update({ where: { id: repositoryId }, data: { pullsUntil: null } });
}

async function followUp(tx: Tx, before: RepositoryRecord, after: RepositoryRecord): Promise<void> {
  const differs = (...names: (keyof RepositoryRecord)[]): boolean =>
    names.some((name) => hashOf([before[name]]) !== hashOf([after[name]]));
  if (after.forgeToken && differs("forge")) await forgetPulls(tx, after.id);
  if (differs("since"))
    await tx.repository.update({
      where: { id: after.id },
      data: { pullsCursor: Prisma.DbNull, pullsUntil: null },
    });
  if (differs("location", "ref", "since", "credentials", "forgeToken"))
    await queueImport(tx, after.id, differs("location", "ref", "since"));
  await queueWork(tx, "settle_changes", after.id);
}

export const updateRepository = defineCommand({
  name: "repo.update",
  permission: "repo:manage",
  input: repositoryFields.partial().extend({ repository: slugSchema }),
  async run(context, { repository: slug, ...wanted }) {
    const { tx, workspace } = context;
    const current = await lockRepository(tx, workspace.id, slug);
    const data = await admitRepository(context, current.id, wanted, current);
    await tx.repository.update({ where: { id: current.id }, data });
    const updated = await findRepository(tx, workspace.id, slug);
    await followUp(tx, current, updated);
    const [before, after] = [settingsOf(current), settingsOf(updated)];
    return { result: after, audit: { target: repositoryTarget(current), before, after } };
  },
});

export const syncRepository = defineCommand({
  name: "repo.sync",
  permission: sendsReports,
  input: z.strictObject({
    repository: slugSchema,
    full: z.boolean().default(false).describe("Read every change again, as after mending the repository."),
  }),
  async run({ tx, workspace }, { repository: slug, full }) {
    const repository = await lockRepository(tx, workspace.id, slug);
    await queueImport(tx, repository.id, full);
    return {
      result: { name: slug, state: "queued" },
      audit: { target: repositoryTarget(repository), after: { full } },
    };
  },
});

export const deleteRepository = defineCommand({
  name: "repo.delete",
  permission: "repo:manage",
  input: z.strictObject({ repository: slugSchema }),
  async run({ tx, workspace }, { repository: slug }) {
    const repository = await lockRepository(tx, workspace.id, slug);
    await tx.repository.delete({ where: { id: repository.id } });
    await enqueue(tx, "housekeeping", {}, { key: "housekeeping" });
    const audit = { target: repositoryTarget(repository), before: settingsOf(repository) };
    return { result: { name: slug, deleted: true }, audit };
  },
});
