import { setTimeout as sleep } from "node:timers/promises";
import { z } from "zod";
import { systemCaller } from "@/lib/access/principal";
import { rootWorkspace } from "@/lib/access/root-workspace";
import { insertWorkspace } from "@/lib/access/workspaces/create-workspace";
import { defineCommand } from "@/lib/commands/define-command";
import { runCommand } from "@/lib/commands/run-command";
import { db } from "@/lib/platform/db";
import { AppError } from "@/lib/platform/errors";
import { enqueue } from "@/lib/platform/jobs";
import { EXAMPLE_WORKSPACE, exampleTeams } from "./example-company";

const JOB_KEY = "load-example";

export const addExample = defineCommand({
  name: "example.add",
  permission: "workspace:manage",
  input: z.strictObject({}),
  async run({ tx }) {
    const { id: workspaceId, slug } = await insertWorkspace(tx, { ...EXAMPLE_WORKSPACE, isExample: true });
    await tx.group.createMany({ data: exampleTeams.map((name) => ({ workspaceId, name })) });
    // The operator joins every group, to see all that the example has.
    await tx.$executeRaw`
      INSERT INTO "GroupMember" ("groupId", "userId")
      SELECT g.id, u.id FROM "Group" g, "User" u WHERE g."workspaceId" = ${workspaceId} AND u."isOperator"`;
    await enqueue(tx, "load_example", { workspaceId }, { key: JOB_KEY });
    return {
      result: { workspace: slug },
      audit: { target: { type: "workspace", id: workspaceId, name: EXAMPLE_WORKSPACE.name } },
    };
  },
});

export const removeExample = defineCommand({
  name: "example.remove",
  permission: "workspace:manage",
  input: z.strictObject({}),
  async run({ tx, workspace }) {
    const example = await tx.workspace.findFirst({ where: { isExample: true } });
    if (!example) throw new AppError("workspace_not_found", "The example is not loaded.");
    if (example.id === workspace.id) {
      throw new AppError(
        "protected_record",
        "Remove the example from another workspace, whose trail will keep the event.",
      );
    }
    await tx.source.deleteMany({ where: { workspaceId: example.id } });
    await tx.repository.deleteMany({ where: { workspaceId: example.id } });
    await tx.workspace.delete({ where: { id: example.id } });
    await enqueue(tx, "housekeeping", {}, { key: "housekeeping" });
    return {
      result: { workspace: example.slug, deleted: true },
      audit: { target: { type: "workspace", id: example.id, name: example.name } },
    };
  },
});

export async function exampleExists(): Promise<boolean> {
  return (await db().workspace.count({ where: { isExample: true } })) > 0;
}

async function loadingJob(): Promise<{ error: string | null } | undefined> {
  const jobs = await db().$queryRaw<{ error: string | null }[]>`
    SELECT last_error AS error FROM graphile_worker.jobs WHERE key = ${JOB_KEY}`;
  return jobs[0];
}

export async function exampleIsLoading(): Promise<boolean> {
  return (await loadingJob())?.error === null;
}

/** For `start --demo`: adds the example unless it is there, and waits for the worker. Gives its error, if any. */
export async function ensureExample(): Promise<string | undefined> {
  if (!(await exampleExists())) {
    await runCommand(addExample, systemCaller(await rootWorkspace()), {});
  }
  while (await exampleIsLoading()) await sleep(100);
  return (await loadingJob())?.error ?? undefined;
}
