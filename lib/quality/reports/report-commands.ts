import { z } from "zod";
import { type CommandContext, defineCommand } from "@/lib/commands/define-command";
import { sha256 } from "@/lib/platform/crypto";
import { insertRows } from "@/lib/platform/db";
import { AppError } from "@/lib/platform/errors";
import type { ChangeReport } from "@/lib/platform/generated/client";
import { slugSchema } from "@/lib/platform/input";
import { linkReports } from "../judge/link-reports";
import { sendsReports } from "../permissions";
import { lockRepository, type RepositoryRecord, repositoryTarget } from "../repositories/find-repository";
import { queueWork } from "../repositories/queue-work";
import { type DefectRow, defectSchema, MAX_ROWS, type TagRow, tagSchema } from "./report-fields";

type Row = Pick<ChangeReport, "key" | "kind"> & Partial<Record<keyof ChangeReport, unknown>>;

export interface Reported {
  stored: number;
  /** How many of them name no change that has been read. They wait for one. */
  waiting: number;
}

/** One incident may have come of several changes, so its rows share the start of their keys. */
const defectPrefix = (id: string): string => `defect:${sha256(id).slice(0, 32)}:`;

function defectRow({ id, at, title, ...defect }: DefectRow): Row {
  const key = `${defectPrefix(id)}${defect.commit ?? defect.pull}`;
  return { ...defect, key, origin: id, title, at: at && new Date(at) };
}

function tagRow({ tool, ...tag }: TagRow): Row {
  return {
    ...tag,
    kind: "tag",
    key: `tag:${sha256(`${tag.commit ?? tag.pull}\n${tool}\n${tag.origin}`)}`,
    title: tool,
  };
}

/** Removes the reports whose keys start so, and marks their changes stale. */
async function forget({ tx }: CommandContext, repositoryId: string, prefixes: string[]): Promise<number> {
  const [row] = await tx.$queryRaw<{ count: number }[]>`
    WITH gone AS (
      DELETE FROM "ChangeReport" WHERE "repositoryId" = ${repositoryId}
        AND left(key, ${prefixes[0]?.length ?? 0}) = ANY(${prefixes}::text[]) RETURNING "changeId"),
    marked AS (UPDATE "Change" SET stale = true WHERE id IN (SELECT "changeId" FROM gone))
    SELECT count(*)::int AS count FROM gone`;
  return row?.count ?? 0;
}

async function store(
  { tx }: CommandContext,
  { id: repositoryId }: RepositoryRecord,
  given: Row[],
): Promise<Reported> {
  const rows = new Map(given.map((row) => [row.key, { ...row, repositoryId }]));
  const ofThese = { repositoryId, key: { in: [...rows.keys()] } };
  await tx.changeReport.deleteMany({ where: ofThese });
  await insertRows(tx, "ChangeReport", [...rows.values()]);
  await linkReports(tx, repositoryId);
  await queueWork(tx, "settle_changes", repositoryId);
  return {
    stored: rows.size,
    waiting: await tx.changeReport.count({ where: { ...ofThese, changeId: null } }),
  };
}

export const reportDefects = defineCommand({
  name: "defect.report",
  permission: sendsReports,
  input: z.strictObject({ repository: slugSchema, defects: z.array(defectSchema).min(1).max(MAX_ROWS) }),
  async run(context, { repository: slug, defects }) {
    const repository = await lockRepository(context.tx, context.workspace.id, slug);
    await forget(
      context,
      repository.id,
      defects.map(({ id }) => defectPrefix(id)),
    );
    const result = await store(context, repository, defects.map(defectRow));
    return { result, audit: { target: repositoryTarget(repository), after: result } };
  },
});

export const withdrawDefect = defineCommand({
  name: "defect.withdraw",
  permission: sendsReports,
  input: z.strictObject({ repository: slugSchema, id: defectSchema.shape.id }),
  async run(context, { repository: slug, id }) {
    const repository = await lockRepository(context.tx, context.workspace.id, slug);
    if ((await forget(context, repository.id, [defectPrefix(id)])) === 0)
      throw new AppError("defect_not_found", `${slug} has no reported defect ${id}.`);
    await queueWork(context.tx, "settle_changes", repository.id);
    return {
      result: { id, withdrawn: true },
      audit: { target: repositoryTarget(repository), before: { id } },
    };
  },
});

export const reportTags = defineCommand({
  name: "tag.report",
  permission: sendsReports,
  input: z.strictObject({ repository: slugSchema, tags: z.array(tagSchema).min(1).max(MAX_ROWS) }),
  async run(context, { repository: slug, tags }) {
    const repository = await lockRepository(context.tx, context.workspace.id, slug);
    const result = await store(context, repository, tags.map(tagRow));
    return { result, audit: { target: repositoryTarget(repository), after: result } };
  },
});

export const withdrawTags = defineCommand({
  name: "tag.withdraw",
  permission: sendsReports,
  input: z.strictObject({
    repository: slugSchema,
    origin: z.string().max(100).optional().describe("Without it, every tag."),
  }),
  async run({ tx, workspace }, { repository: slug, origin }) {
    const repository = await lockRepository(tx, workspace.id, slug);
    const { count } = await tx.changeReport.deleteMany({
      where: { repositoryId: repository.id, kind: "tag", origin },
    });
    if (count === 0) throw new AppError("nothing_to_change", `${slug} has no such tags.`);
    await tx.$executeRaw`
      UPDATE "Change" SET stale = true
      WHERE id IN (SELECT "changeId" FROM "Verdict" WHERE "repositoryId" = ${repository.id} AND class = 'ai')`;
    await queueWork(tx, "settle_changes", repository.id);
    return {
      result: { withdrawn: count },
      audit: { target: repositoryTarget(repository), before: { origin, tags: count } },
    };
  },
});
