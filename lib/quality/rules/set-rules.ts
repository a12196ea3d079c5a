import { defineCommand } from "@/lib/commands/define-command";
import { lock, toJson } from "@/lib/platform/db";
import { queueWork } from "../repositories/queue-work";
import { loadRules } from "./load-rules";
import { rulesSchema } from "./rules";

export const setQualityRules = defineCommand({
  name: "quality.set_rules",
  permission: "repo:manage",
  input: rulesSchema.partial(),
  async run({ tx, workspace }, input) {
    const workspaceId = workspace.id;
    await lock(tx, `quality-rules:${workspaceId}`);
    const before = await loadRules(workspaceId, tx);
    const stored = await tx.qualityRules.findUnique({ where: { workspaceId } });
    // Only what was set is stored, so that the rest follows the defaults of later releases.
    const rules = { ...(stored?.rules as object | undefined), ...(toJson(input) as object) };
    await tx.qualityRules.upsert({
      where: { workspaceId },
      create: { workspaceId, rules },
      update: { rules },
    });
    for (const { id } of await tx.repository.findMany({ where: { workspaceId }, select: { id: true } }))
      await queueWork(tx, "settle_changes", id);
    const after = { ...before, ...rules };
    const target = { type: "quality_rules", id: workspaceId, name: "Marks and fixes" };
    return { result: after, audit: { target, before, after } };
  },
});
