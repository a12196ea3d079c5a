import { AppError } from "@/lib/platform/errors";
import { type RequestContext, systemContext } from "@/lib/platform/request-context";
import type { Place } from "./paths";
import { allPermissions, type Permission, type Role } from "./permissions";

export interface WorkspaceRef {
  id: string;
  slug: string;
}

/** Who is acting. Loaded from Postgres for each request, so that a lost right holds at once. */
export interface Principal {
  type: "user" | "api_key" | "token" | "system";
  id: string;
  name: string;
  workspace: WorkspaceRef;
  /** The person, or the key's owner; null for a service account. */
  userId: string | null;
  /** The person's role, or the role of the key's owner. */
  role: Role | null;
  isOperator: boolean;
  /** One value for a person and all their keys, so that nobody approves their own request by another door. */
  identity: string;
  permissions: readonly Permission[];
  groupIds: readonly string[];
  /** A key's sources and paths. Empty: no such limit. */
  reach: readonly Place[];
}

export interface Caller extends RequestContext {
  principal: Principal;
  /** This call's place among those that its key may make in a minute. */
  limit?: { used: number; of: number };
  /** The evaluation case that the calling agent is working on. */
  trial?: { runId: string; name: string };
}

export const SYSTEM_ID = "system";
export const OPERATOR_IDENTITY = "operator";

export function isOperatorKey(principal: Principal): boolean {
  return principal.type === "api_key" && principal.isOperator;
}

export function can(principal: Principal, permission: Permission): boolean {
  return principal.permissions.includes(permission);
}

/** A permission, or several of which any one will do. */
export type Needed = Permission | Permission[];

export function canAny(principal: Principal, needed: Needed): boolean {
  return [needed].flat().some((permission) => can(principal, permission));
}

export const describeNeeded = (needed: Needed): string => [needed].flat().join(" or ");

export function requirePermission(principal: Principal, needed: Needed): void {
  if (canAny(principal, needed)) return;
  const lacks = { api_key: "This key lacks the scope", token: "This token lacks the scope" };
  const subject = lacks[principal.type as keyof typeof lacks] ?? "Your role lacks the permission";
  throw new AppError("missing_permission", `${subject} ${describeNeeded(needed)}.`, {
    scope: [needed].flat()[0],
  });
}

/** Colophon acting by itself. It is in no group, so it reads nothing restricted on anyone's behalf. */
export function systemCaller(workspace: WorkspaceRef, name = "Colophon"): Caller {
  const principal: Principal = {
    type: "system",
    id: SYSTEM_ID,
    name,
    workspace,
    userId: null,
    role: null,
    isOperator: false,
    identity: SYSTEM_ID,
    permissions: allPermissions,
    groupIds: [],
    reach: [],
  };
  return { ...systemContext(), principal };
}

/** Someone who is not, or not yet, a member: named in the audit trail, and allowed nothing. */
export function outsider(workspace: WorkspaceRef, who: Pick<Principal, "type" | "id" | "name">): Principal {
  return {
    ...who,
    workspace,
    identity: who.id,
    userId: null,
    role: null,
    isOperator: false,
    permissions: [],
    groupIds: [],
    reach: [],
  };
}
