import { z } from "zod";
import { type CommandContext, defineCommand, type HoldReview } from "@/lib/commands/define-command";
import type { Tx } from "@/lib/platform/db";
import { AppError } from "@/lib/platform/errors";
import { idSchema } from "@/lib/platform/input";
import { findGroup, groupNameSchema } from "../groups";
import { unheldPart } from "../holding";
import { lockPeople } from "./find-member";

export const createGroup = defineCommand({
  name: "group.create",
  permission: "member:manage",
  input: z.strictObject({ name: groupNameSchema }),
  async run({ tx, workspace }, { name }) {
    const data = { workspaceId: workspace.id, name };
    if (await tx.group.findFirst({ where: data }))
      throw new AppError("already_exists", `A group named "${name}" already exists.`);
    const { id } = await tx.group.create({ data });
    return { result: { id, name }, audit: { target: { type: "group", id, name } } };
  },
});

const membersInput = z.strictObject({
  group: groupNameSchema,
  members: z
    .array(idSchema)
    .max(10_000)
    .describe("The ids of the people. Those that the provider puts in it stay."),
});

async function planMembers(
  { tx, workspace }: CommandContext,
  wanted: z.output<typeof membersInput>,
): Promise<{ groupId: string; added: string[]; change: Omit<HoldReview, "summary"> }> {
  await lockPeople(tx, workspace.id);
  const group = await findGroup(tx, workspace.id, wanted.group);
  const people = (where: object): Promise<{ id: string; name: string }[]> =>
    tx.user.findMany({
      where: { memberships: { some: { workspaceId: workspace.id } }, ...where },
      select: { id: true, name: true },
      orderBy: { name: "asc" },
    });
  const before = await people({ groups: { some: { groupId: group.id, direct: true } } });
  const after = await people({ id: { in: wanted.members } });
  if (after.length < new Set(wanted.members).size) throw new AppError("member_not_found");
  const named = (list: typeof after): object => ({ members: list.map(({ name }) => name) });
  return {
    groupId: group.id,
    added: wanted.members.filter((id) => !before.some((member) => member.id === id)),
    change: { target: { type: "group", ...group }, before: named(before), after: named(after) },
  };
}

export const setGroupMembers = defineCommand({
  name: "group.set_members",
  permission: "member:manage",
  input: membersInput,
  async hold(context, wanted) {
    const { tx, actor } = context;
    const { added, change } = await planMembers(context, wanted);
    const gift = { groups: [wanted.group] };
    const summary = `Add people to ${wanted.group}`;
    if (added.length > 0 && (await unheldPart(tx, actor, gift))) return { ...change, summary, gift };
    return added.includes(actor.userId ?? actor.identity) && !actor.isOperator
      ? { ...change, summary }
      : null;
  },
  async run(context, wanted) {
    const { tx } = context;
    const { groupId, added, change } = await planMembers(context, wanted);
    await tx.groupMember.createMany({
      data: added.map((userId) => ({ groupId, userId })),
      skipDuplicates: true,
    });
    await tx.groupMember.updateMany({ where: { groupId, userId: { in: added } }, data: { direct: true } });
    await tx.groupMember.updateMany({
      where: { groupId, userId: { notIn: wanted.members } },
      data: { direct: false },
    });
    await tx.groupMember.deleteMany({ where: { groupId, direct: false, fromProvider: false } });
    return { result: wanted, audit: change };
  },
});

/** An emptied list of readers would mean "everyone", so a group that one names cannot simply go. */
async function firstUseOf(tx: Tx, workspaceId: string, id: string): Promise<string | null> {
  const readers = { readerIds: { has: id } };
  const source = await tx.source.findFirst({
    where: {
      workspaceId,
      OR: [{ ownerId: id }, readers, { pathRules: { some: readers } }, { accessClasses: { some: readers } }],
    },
  });
  if (source) return `the source ${source.slug}, or a document in its history, names it`;
  const repository = await tx.repository.findFirst({ where: { teamId: id }, select: { slug: true } });
  if (repository) return `it has the repository ${repository.slug}`;
  const key = await tx.apiKey.findFirst({ where: { teamId: id, revokedAt: null }, select: { name: true } });
  if (key) return `it answers for the key ${key.name}`;
  const mapping = await tx.claimMapping.findFirst({ where: { workspaceId, groupIds: { has: id } } });
  return mapping && `the claim "${mapping.claim}" is mapped to it`;
}

export const deleteGroup = defineCommand({
  name: "group.delete",
  permission: "member:manage",
  input: z.strictObject({ group: groupNameSchema }),
  async run({ tx, workspace }, input) {
    const group = await findGroup(tx, workspace.id, input.group);
    const use = await firstUseOf(tx, workspace.id, group.id);
    if (use) throw new AppError("still_in_use", `${group.name} cannot be deleted: ${use}.`);
    await tx.group.delete({ where: { id: group.id } });
    return { result: { name: group.name, deleted: true }, audit: { target: { type: "group", ...group } } };
  },
});
