import { z } from "zod";
import { type CommandContext, defineCommand } from "@/lib/commands/define-command";
import { unique } from "@/lib/platform/collections";
import { AppError } from "@/lib/platform/errors";
import type { Change } from "@/lib/platform/generated/client";
import { invalidField, slugSchema } from "@/lib/platform/input";
import { judgeBatch, judgeOf } from "../judge/judge-batch";
import { commitSchema } from "../reports/report-fields";
import { findRepository, lockChanges } from "../repositories/find-repository";
import { queueWork } from "../repositories/queue-work";
import { loadRules } from "../rules/load-rules";
import { UNKNOWN_TOOL } from "../rules/marks";
import { changeClasses, shortSha } from "../vocabulary";
import { findChange } from "./find-change";

const address = z.strictObject({ repository: slugSchema, sha: commitSchema });

interface Outcome {
  sha: string;
  class: string;
  tools: string[];
}

/** Stores or removes a correction, and judges the change again at once, in each repository that has it. */
async function rejudge(
  { tx, workspace }: CommandContext,
  { repository: slug, sha }: z.output<typeof address>,
  write: (change: Change) => Promise<void>,
): Promise<{
  result: Outcome;
  audit: { target: { type: string; id: string; name: string }; before: object };
}> {
  const change = await findChange(tx, await findRepository(tx, workspace.id, slug), sha);
  const verdictOf = (): Promise<Omit<Outcome, "sha">> =>
    tx.verdict.findUniqueOrThrow({ where: { changeId: change.id }, select: { class: true, tools: true } });
  const before = await verdictOf();
  await write(change);
  const rules = await loadRules(workspace.id, tx);
  const holders = await tx.repository.findMany({
    where: { workspaceId: workspace.id, changes: { some: { sha: change.sha } } },
    orderBy: { id: "asc" },
  });
  for (const { id } of holders) {
    const repository = await lockChanges(tx, id);
    const copies = await tx.change.findMany({ where: { repositoryId: id, sha: change.sha } });
    if (repository) await judgeBatch(tx, judgeOf(repository, rules), copies);
    await queueWork(tx, "settle_changes", id);
  }
  const target = { type: "change", id: change.sha, name: `${slug} ${shortSha(change.sha)}` };
  return { result: { sha: change.sha, ...(await verdictOf()) }, audit: { target, before } };
}

export const correctChange = defineCommand({
  name: "change.correct",
  permission: "repo:manage",
  input: address.extend({
    class: z.enum(changeClasses, "Use ai, bot or none."),
    tools: z.array(slugSchema).max(20).default([]),
    reason: z.string().trim().min(1, "Say why.").max(1000),
  }),
  async run(context, { class: corrected, reason, tools: named, ...wanted }) {
    const { tx, actor, workspace } = context;
    if (corrected !== "ai" && named.length > 0)
      throw invalidField("tools", "Only an AI-assisted change has tools.");
    const tools = corrected === "ai" && named.length === 0 ? [UNKNOWN_TOOL] : unique(named).sort();
    const data = { class: corrected, tools, reason, byName: actor.name, createdAt: new Date() };
    const { result, audit } = await rejudge(context, wanted, async ({ sha }) => {
      const key = { workspaceId: workspace.id, sha };
      await tx.correction.upsert({
        where: { workspaceId_sha: key },
        create: { ...key, ...data },
        update: data,
      });
    });
    return { result, audit: { ...audit, after: { class: corrected, tools }, note: reason } };
  },
});

export const uncorrectChange = defineCommand({
  name: "change.uncorrect",
  permission: "repo:manage",
  input: address,
  async run(context, wanted) {
    const { result, audit } = await rejudge(context, wanted, async ({ sha }) => {
      const { count } = await context.tx.correction.deleteMany({
        where: { workspaceId: context.workspace.id, sha },
      });
      if (count === 0) throw new AppError("nothing_to_change", "The change has no correction.");
    });
    return { result, audit: { ...audit, after: { class: result.class, tools: result.tools } } };
  },
});
