import { db, Prisma, runPrepared, type Tx } from "@/lib/platform/db";
import { AppError } from "@/lib/platform/errors";
import { loadMembers } from "./load-principal";
import type { Place } from "./paths";
import {
  agentScopes,
  allPermissions,
  leadingRole,
  type Permission,
  permissionsOf,
  type Role,
} from "./permissions";
import { OPERATOR_IDENTITY, type Principal, type WorkspaceRef } from "./principal";

/** Why a key does not work, for each state but "active". */
export const keyRefusals = {
  revoked: "The key was revoked.",
  expired: "The key has expired.",
  owner_left: "The key's owner is no longer active in the workspace.",
  pending: "The key waits for approval.",
} as const;
export type KeyState = keyof typeof keyRefusals | "active";

export interface PlanTerms {
  name: string;
  agentAccess: boolean;
  callsPerMinute: number;
}

export interface LoadedKey {
  principal: Principal;
  state: KeyState;
  rateLimit: number | null;
  plan: PlanTerms;
  addresses: string[];
  /** The slugs of the child workspaces that it may select. */
  children: string[];
  connected: boolean;
  /** It was found by the secret that a rotation replaced. */
  byPreviousSecret: boolean;
}

interface KeyRow extends Omit<LoadedKey, "principal"> {
  id: string;
  name: string;
  workspace: WorkspaceRef;
  scopes: Permission[];
  groupIds: string[];
  reach: Place[];
  isOperator: boolean;
  holderId: string | null;
  ownerId: string | null;
  ownerName: string | null;
  ownerRoles: Role[];
  ownerIsOperator: boolean | null;
  ownerGroupIds: string[];
}

type KeyFilter = { secretHash: string } | { id: string } | { workspaceId: string };

function keyQuery(by: KeyFilter, at = new Date()): Prisma.Sql {
  const now = Prisma.sql`${at.toISOString()}::timestamptz`;
  const hash = "secretHash" in by ? by.secretHash : "";
  const granted = (column: string, to: string): Prisma.Sql => Prisma.sql`ARRAY(
    SELECT ${Prisma.raw(column)} FROM "Grant" WHERE ${Prisma.raw(to)} AND "workspaceId" = k."workspaceId"
      AND ${Prisma.raw(column)} IS NOT NULL AND "endsAt" > ${now})`;
  const [toKey, toOwner] = ['"keyId" = k.id', '"userId" = k."ownerId"'];
  const matches =
    "id" in by
      ? Prisma.sql`k.id = ${by.id}`
      : "workspaceId" in by
        ? Prisma.sql`k."workspaceId" = ${by.workspaceId}`
        : Prisma.sql`k."secretHash" = ${hash} OR (k."previousHash" = ${hash} AND k."previousEndsAt" > ${now})`;
  return Prisma.sql`
    SELECT k.id, k.name, k."isOperator", k."rateLimit", k."ownerId", k.reach, k.addresses,
      CASE WHEN k."previousHash" = ${hash} THEN k."previousHolderId" ELSE k."holderId" END AS "holderId",
      k.scopes || ${granted("value", toKey)} AS scopes, k."groupIds" || ${granted('"groupId"', toKey)} AS "groupIds",
      k."connectedAt" IS NOT NULL AS connected, coalesce(k."previousHash" = ${hash}, false) AS "byPreviousSecret",
      CASE WHEN k."revokedAt" IS NOT NULL THEN 'revoked' WHEN k."expiresAt" <= ${now} THEN 'expired'
        WHEN k."ownerId" IS NOT NULL AND (m."userId" IS NULL OR m."endsAt" <= ${now}) THEN 'owner_left'
        WHEN k."awaitsApproval" THEN 'pending' ELSE 'active' END AS state,
      json_build_object('id', w.id, 'slug', w.slug) AS workspace,
      json_build_object('name', p.name, 'agentAccess', p."agentAccess", 'callsPerMinute', p."callsPerMinute") AS plan,
      ARRAY(SELECT child.slug FROM "KeyChild" c JOIN "Workspace" child ON child.id = c."workspaceId"
        WHERE c."keyId" = k.id AND child."parentId" = w.id ORDER BY 1) AS children,
      u.name AS "ownerName", u."isOperator" AS "ownerIsOperator",
      array_remove((m."providerRoles" || m.role)::text[], NULL) || ${granted("value", toOwner)} AS "ownerRoles",
      ARRAY(SELECT "groupId" FROM "GroupMember" WHERE "userId" = k."ownerId") || ${granted('"groupId"', toOwner)} AS "ownerGroupIds"
    FROM "ApiKey" k
    JOIN "Workspace" w ON w.id = k."workspaceId" JOIN "Plan" p ON p.slug = w."planSlug"
    LEFT JOIN "User" u ON u.id = k."ownerId"
    LEFT JOIN "Membership" m ON m."userId" = k."ownerId" AND m."workspaceId" = k."workspaceId"
    WHERE ${matches}`;
}

/** A key never exceeds its owner: what they lose, it loses. */
function capped<Item>(own: Item[], owners: readonly Item[] | null | undefined): Item[] {
  return [...new Set(own)].filter((item) => owners?.includes(item) ?? true);
}

function toKey(row: KeyRow): LoadedKey {
  const { id, name, workspace, ownerId, isOperator, state, rateLimit, plan, addresses, children } = row;
  const owned = ownerId !== null;
  const principal: Principal = {
    type: "api_key",
    id,
    // The owner leads, so that a key named after a colleague cannot pass for them in a record.
    name: owned ? `${row.ownerName} via ${name}` : name,
    workspace,
    userId: ownerId,
    role: leadingRole(row.ownerRoles),
    isOperator,
    identity: isOperator || row.ownerIsOperator ? OPERATOR_IDENTITY : (ownerId ?? row.holderId ?? id),
    permissions: capped(
      row.scopes,
      owned ? permissionsOf(row.ownerRoles, row.ownerIsOperator === true) : null,
    ),
    groupIds: capped(row.groupIds, owned ? row.ownerGroupIds : null),
    reach: row.reach,
  };
  const { connected, byPreviousSecret } = row;
  return { principal, state, rateLimit, plan, addresses, children, connected, byPreviousSecret };
}

/** One statement, since it runs for every call of every agent. */
export async function loadKeys(by: KeyFilter, tx?: Tx): Promise<LoadedKey[]> {
  const query = keyQuery(by);
  return (await (tx ? tx.$queryRaw<KeyRow[]>(query) : runPrepared<KeyRow>(query))).map(toKey);
}

/** A key as it was. `pastTables` is a WITH clause that stands in for the tables with their rows of that time. */
export async function loadPastKey(
  id: string,
  at: Date,
  pastTables: Prisma.Sql,
): Promise<LoadedKey | undefined> {
  return (await db().$queryRaw<KeyRow[]>`${pastTables} ${keyQuery({ id }, at)}`).map(toKey)[0];
}

/** A parent's key as it acts in a child: with an agent's scopes only, and with the child's own groups. */
export async function asVisitorIn(tx: Tx, key: Principal, slug: string): Promise<Principal | null> {
  const visit = await tx.keyChild.findFirst({
    where: { keyId: key.id, workspace: { slug, parentId: key.workspace.id } },
  });
  if (!visit) return null;
  const { workspaceId } = visit;
  const [owner] = key.userId ? await loadMembers(tx, { workspaceId, userId: key.userId }) : [];
  if (key.userId && !owner) return null;
  const scopes = agentScopes.filter((scope) => key.permissions.includes(scope));
  return {
    ...key,
    workspace: { id: workspaceId, slug },
    role: owner?.role ?? null,
    permissions: capped(scopes, owner?.permissions),
    groupIds: capped(visit.groupIds, owner?.groupIds),
  };
}

/** The operator key holds every permission and is in every group, in whichever workspace it names. */
export async function asOperatorIn(key: Principal, slug: string, tx: Tx = db()): Promise<Principal> {
  const workspace = await tx.workspace.findUnique({
    where: { slug },
    select: { id: true, slug: true, groups: { select: { id: true } } },
  });
  if (!workspace) throw new AppError("workspace_not_found", `No workspace is named "${slug}".`);
  const { groups, ...ref } = workspace;
  return { ...key, workspace: ref, permissions: allPermissions, groupIds: groups.map((group) => group.id) };
}
