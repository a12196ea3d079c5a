import { z } from "zod";
import type { Needed, Principal } from "@/lib/access/principal";
import type { EventTarget } from "@/lib/audit/record-event";
import { defineCommand } from "@/lib/commands/define-command";
import { AppError } from "@/lib/platform/errors";
import { idSchema, invalidField } from "@/lib/platform/input";
import { marks, type WatchItem } from "./watch-item";
import { loadWatchItems } from "./watch-list";

const permission: Needed = ["source:manage", "key:manage", "audit:manage"];

async function findMarkable(actor: Principal, id: string): Promise<WatchItem> {
  const item = (await loadWatchItems(actor)).find((each) => each.id === id);
  if (!item) throw new AppError("finding_not_found");
  if (!item.markable)
    throw new AppError("missing_permission", `This finding is for ${item.owner} to decide on.`);
  return item;
}

const targetOf = ({ id }: WatchItem): EventTarget => ({ type: "finding", id, name: id });

export const markFinding = defineCommand({
  name: "finding.mark",
  permission,
  input: z.strictObject({
    id: idSchema,
    mark: z.enum(marks).default("dismissed").describe("A denial is marked expected or unexpected."),
    reason: z.string().trim().min(1, "Say why.").max(500, "Use at most 500 characters."),
  }),
  async run({ tx, actor, workspace }, { id, mark: asked, reason }) {
    const item = await findMarkable(actor, id);
    if (item.kind !== "denial" && asked !== "dismissed")
      throw invalidField("mark", "Only a denial is marked expected or unexpected.");
    const mark = item.kind === "denial" && asked === "dismissed" ? "expected" : asked;
    const key = { workspaceId: workspace.id, findingId: item.mark?.id ?? id };
    const data = { mark, reason, markedBy: actor.name, markedAt: new Date() };
    await tx.findingMark.upsert({
      where: { workspaceId_findingId: key },
      create: { ...key, ...data },
      update: data,
    });
    return {
      result: { id, mark },
      audit: { target: targetOf(item), before: { mark: item.mark?.mark ?? null }, after: { mark, reason } },
    };
  },
});

export const unmarkFinding = defineCommand({
  name: "finding.unmark",
  permission,
  input: z.strictObject({ id: idSchema }),
  async run({ tx, actor, workspace }, { id }) {
    const item = await findMarkable(actor, id);
    if (!item.mark) throw new AppError("nothing_to_change", "It is not marked.");
    await tx.findingMark.deleteMany({ where: { workspaceId: workspace.id, findingId: item.mark.id } });
    return {
      result: { id, mark: null },
      audit: { target: targetOf(item), before: { mark: item.mark.mark }, after: { mark: null } },
    };
  },
});
