import { db } from "@/lib/platform/db";
import { groupNamer } from "../groups";
import { leadingRole, type Role, roles } from "../permissions";
import { type Needed, type Principal, requirePermission } from "../principal";
import { hasLeft } from "./find-member";

export const peoplePermissions: Needed = ["member:manage", "access:review"];

export interface MemberSummary {
  id: string;
  name: string;
  email: string | null;
  /** The leading one of their standing roles. */
  role: Role;
  ownRole: Role | null;
  isOperator: boolean;
  /** Given here. */
  teams: string[];
  providerRoles: Role[];
  providerGroups: string[];
  /** Roles and groups that the provider's claim would give, had they not been revoked here. */
  withheld: string[];
  usesProvider: boolean;
  active: boolean;
  endsAt: Date | null;
  lastActiveAt: Date | null;
}

export interface InvitationSummary {
  id: string;
  email: string;
  role: Role;
  teams: string[];
  expiresAt: Date;
}

/** When each of these people last did anything in the workspace. */
export async function lastActivity(workspaceId: string, ids: string[]): Promise<Map<string, Date | null>> {
  const rows = await db().$queryRaw<{ id: string; at: Date | null }[]>`
    SELECT person.id, greatest(
      (SELECT "lastActiveAt" FROM "Actor" WHERE id = person.id AND "workspaceId" = ${workspaceId}),
      (SELECT at FROM "Event" e WHERE e."actorId" = person.id AND e."workspaceId" || '' = ${workspaceId}
        AND outcome = 'allowed' ORDER BY e.id DESC LIMIT 1)) AS at
    FROM unnest(${ids}::text[]) AS person(id)`;
  return new Map(rows.map(({ id, at }) => [id, at]));
}

export async function listPeople(
  principal: Principal,
): Promise<{ members: MemberSummary[]; invitations: InvitationSummary[] }> {
  requirePermission(principal, peoplePermissions);
  const workspaceId = principal.workspace.id;
  const namesOf = await groupNamer(workspaceId);
  const memberships = await db().membership.findMany({
    where: { workspaceId },
    include: {
      user: {
        select: { id: true, name: true, email: true, isOperator: true, groups: true, identities: true },
      },
    },
    orderBy: { user: { name: "asc" } },
  });
  const invitations = await db().invitation.findMany({
    where: { workspaceId, acceptedAt: null, expiresAt: { gt: new Date() } },
    select: { id: true, email: true, role: true, groupIds: true, expiresAt: true },
    orderBy: { createdAt: "desc" },
  });
  const lastActive = await lastActivity(
    workspaceId,
    memberships.map(({ userId }) => userId),
  );
  return {
    members: memberships.map(
      ({ role, providerRoles, withheld, endsAt, user: { groups, identities, ...user } }) => ({
        ...user,
        role: leadingRole([role ?? [], providerRoles].flat()) ?? "member",
        ownRole: role,
        teams: namesOf(groups.flatMap(({ direct, groupId }) => (direct ? groupId : []))),
        providerRoles,
        providerGroups: namesOf(groups.flatMap(({ fromProvider, groupId }) => (fromProvider ? groupId : []))),
        withheld: [...roles.filter((name) => withheld.includes(name)), ...namesOf(withheld)],
        usesProvider: identities.length > 0,
        active: !hasLeft({ endsAt }),
        endsAt,
        lastActiveAt: lastActive.get(user.id) ?? null,
      }),
    ),
    invitations: invitations.map(({ groupIds, ...invitation }) => ({
      ...invitation,
      teams: namesOf(groupIds),
    })),
  };
}
