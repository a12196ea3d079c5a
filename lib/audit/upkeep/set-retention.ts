import { z } from "zod";
import { type CommandContext, defineCommand } from "@/lib/commands/define-command";
import { AppError } from "@/lib/platform/errors";
import { enqueue } from "@/lib/platform/jobs";
import { trailTarget } from "./trail-target";

/** The watch list and the key pages look this far back. Pruning holds to it too, whatever the database says. */
export const MIN_RETENTION_DAYS = 30;

async function currentDays({ tx, workspace }: CommandContext): Promise<number | null> {
  return (await tx.chain.findUnique({ where: { workspaceId: workspace.id } }))?.retentionDays ?? null;
}

export const setRetention = defineCommand({
  name: "audit.retain",
  permission: "audit:manage",
  input: z.strictObject({
    days: z
      .int("Give a whole number of days.")
      .min(MIN_RETENTION_DAYS, `Keep events for at least ${MIN_RETENTION_DAYS} days.`)
      .max(36_500, "Use at most 36,500 days, or keep events for ever.")
      .nullable()
      .describe("Null: for ever."),
  }),
  async hold(context, { days }) {
    const before = await currentDays(context);
    if (days === null || (before !== null && days >= before)) return null;
    return {
      summary: `Delete audit events once they are ${days} days old`,
      target: trailTarget(context.workspace),
      before: { retention_days: before ?? "for ever" },
      after: { retention_days: days },
    };
  },
  async run(context, { days }) {
    const { tx, workspace } = context;
    const workspaceId = workspace.id;
    const before = await currentDays(context);
    if (before === days) throw new AppError("nothing_to_change");
    const data = { retentionDays: days };
    await tx.chain.upsert({ where: { workspaceId }, create: { workspaceId, ...data }, update: data });
    await enqueue(tx, "prune_events", { workspaceId }, { queue: `chain:${workspaceId}` });
    return {
      result: { retention_days: days },
      audit: {
        target: trailTarget(workspace),
        before: { retention_days: before },
        after: { retention_days: days },
      },
    };
  },
});
