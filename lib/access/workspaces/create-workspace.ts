import { z } from "zod";
import { defineCommand } from "@/lib/commands/define-command";
import { recordEvent } from "@/lib/audit/record-event";
import { lock, transaction, type Tx } from "@/lib/platform/db";
import { AppError } from "@/lib/platform/errors";
import { slugSchema } from "@/lib/platform/input";
import { systemCaller, type WorkspaceRef } from "../principal";
import { ROOT_WORKSPACE_SLUG } from "../root-workspace";
import { DEFAULT_PLAN, findPlan } from "./plans";
import { parentIdOf, workspaceFields } from "./update-workspace";

const defaultLabels = [
  { name: "public", cleared: null },
  { name: "internal", cleared: null },
  { name: "confidential", cleared: ["confidential-readers", "restricted-readers"] },
  { name: "restricted", cleared: ["restricted-readers"] },
];

/** A workspace with the default labels, and the operator as its admin. */
export async function insertWorkspace(
  tx: Tx,
  data: { slug: string; name: string; isExample?: boolean; planSlug?: string; parentId?: string },
): Promise<WorkspaceRef> {
  if (await tx.workspace.findUnique({ where: { slug: data.slug } })) {
    throw new AppError("already_exists", `A workspace named "${data.slug}" already exists.`);
  }
  const workspace = await tx.workspace.create({ data, select: { id: true, slug: true } });
  const workspaceId = workspace.id;
  for (const [rank, { name, cleared }] of defaultLabels.entries()) {
    const connectOrCreate = (cleared ?? []).map((group) => ({
      where: { workspaceId_name: { workspaceId, name: group } },
      create: { workspaceId, name: group },
    }));
    await tx.label.create({
      data: {
        workspaceId,
        name,
        rank,
        everyone: !cleared,
        allowedOut: name === "public",
        clearedGroups: { connectOrCreate },
      },
    });
  }
  const operator = await tx.user.findFirst({ where: { isOperator: true }, select: { id: true } });
  if (operator) await tx.membership.create({ data: { workspaceId, userId: operator.id, role: "admin" } });
  return workspace;
}

export const createWorkspace = defineCommand({
  name: "workspace.create",
  permission: "workspace:manage",
  input: z.strictObject({ slug: slugSchema, ...workspaceFields }),
  async run({ tx }, { slug, name = slug, plan = DEFAULT_PLAN, parent = null }) {
    const parentId = parent ? await parentIdOf(tx, parent, slug) : undefined;
    const { id } = await insertWorkspace(tx, {
      slug,
      name,
      parentId,
      planSlug: (await findPlan(tx, plan)).slug,
    });
    return {
      result: { id, slug, name, plan, parent },
      audit: { target: { type: "workspace", id, name }, after: { slug, name, plan, parent } },
    };
  },
});

/** Not a command, because a command needs a workspace to run in. */
export async function ensureRootWorkspace(): Promise<void> {
  await transaction(async (tx) => {
    await lock(tx, "root-workspace");
    if (await tx.workspace.findUnique({ where: { slug: ROOT_WORKSPACE_SLUG } })) return;
    const name = "Main";
    const workspace = await insertWorkspace(tx, { slug: ROOT_WORKSPACE_SLUG, name });
    const target = { type: "workspace", id: workspace.id, name };
    await recordEvent(
      systemCaller(workspace),
      { kind: "command", action: createWorkspace.name, outcome: "allowed", target },
      tx,
    );
  });
}
