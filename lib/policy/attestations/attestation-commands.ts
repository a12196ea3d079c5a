import { z } from "zod";
import { endOf, endSchema } from "@/lib/access/end-time";
import { findGroup, groupNameSchema, groupNamesSchema, resolveGroups } from "@/lib/access/groups";
import { requirePermission } from "@/lib/access/principal";
import type { EventTarget } from "@/lib/audit/record-event";
import { type CommandContext, defineCommand } from "@/lib/commands/define-command";
import { lock } from "@/lib/platform/db";
import { AppError } from "@/lib/platform/errors";
import { idSchema } from "@/lib/platform/input";
import { getWholeAssembly } from "../assemblies";
import { loadLibrary } from "../library";

const assembly = idSchema.describe("Its code.");

/** Under the lock that publishing takes, so that a new version cannot come between. */
async function openAssembly(
  { tx, actor, workspace }: CommandContext,
  code: string,
): Promise<{ at: { workspaceId: string; assembly: string }; version: string; target: EventTarget }> {
  requirePermission(actor, "assembly:read");
  await lock(tx, `policy:${workspace.id}`);
  const library = await loadLibrary(actor, ["assembly", "statement"], tx);
  const { record } = await getWholeAssembly(library, code);
  const { version, code: name } = record.values;
  return {
    at: { workspaceId: workspace.id, assembly: record.key },
    version,
    target: { type: "assembly", id: name, name },
  };
}

export const askAttestation = defineCommand({
  name: "attestation.ask",
  permission: "policy:manage",
  input: z.strictObject({
    assembly,
    teams: groupNamesSchema.refine((teams) => teams.length > 0, "Name at least one."),
    due: endSchema,
  }),
  async run(context, { assembly: code, teams, due }) {
    const { tx, actor } = context;
    const { at, version, target } = await openAssembly(context, code);
    const terms = { askedBy: actor.name, askedAt: new Date(), dueAt: endOf(due), stopped: false };
    for (const teamId of await resolveGroups(tx, actor, teams, "teams")) {
      const key = { ...at, teamId, version };
      await tx.attestation.upsert({
        where: { workspaceId_assembly_teamId_version: key },
        create: { ...key, ...terms },
        update: terms,
      });
    }
    const after = { version, teams, due_at: terms.dueAt };
    return { result: { assembly: target.name, ...after }, audit: { target, after } };
  },
});

export const confirmAttestation = defineCommand({
  name: "attestation.confirm",
  permission: "policy:respond",
  input: z.strictObject({
    assembly,
    team: groupNameSchema,
    version: idSchema.describe("The one that was read. The call fails if another is current."),
    comment: z.string().trim().max(1000).optional(),
  }),
  async run(context, { assembly: code, team, version: read, comment }) {
    const { tx, actor, workspace } = context;
    const { at, version, target } = await openAssembly(context, code);
    const { id: teamId } = await findGroup(tx, workspace.id, team);
    if (!actor.groupIds.includes(teamId))
      throw new AppError("missing_permission", `Only someone in ${team} confirms for it.`);
    if (read !== version)
      throw new AppError(
        "review_outdated",
        `${target.name} is now at version ${version}. Read that one, and confirm it.`,
      );
    const where = { ...at, teamId, version, stopped: false };
    const asked = await tx.attestation.findFirst({ where });
    if (!asked) throw new AppError("attestation_not_found");
    if (asked.confirmedBy)
      throw new AppError("already_decided", `${asked.confirmedBy} has already confirmed it.`);
    await tx.attestation.updateMany({
      where,
      data: { confirmedBy: actor.name, confirmedAt: new Date(), comment },
    });
    return {
      result: { assembly: target.name, team, version, state: "confirmed" },
      audit: { target, after: { team, version, comment } },
    };
  },
});

export const stopAttestation = defineCommand({
  name: "attestation.stop",
  permission: "policy:manage",
  input: z.strictObject({ assembly, team: groupNameSchema }),
  async run(context, { assembly: code, team }) {
    const { at, target } = await openAssembly(context, code);
    const { count } = await context.tx.attestation.updateMany({
      where: { ...at, team: { name: team }, stopped: false },
      data: { stopped: true },
    });
    if (count === 0) throw new AppError("attestation_not_found");
    return { result: { assembly: target.name, team, stopped: true }, audit: { target, after: { team } } };
  },
});
