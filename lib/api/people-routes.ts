import { listGroups } from "@/lib/access/groups";
import { listLabels } from "@/lib/access/labels";
import { listPeople, peoplePermissions } from "@/lib/access/people/list-people";
import { rolePermissions } from "@/lib/access/permissions";
import type { Needed } from "@/lib/access/principal";
import { listMappings } from "@/lib/access/provider/manage-mappings";
import { commands } from "@/lib/runtime/catalog";
import { commandRoute, queryRoute, type Route } from "./define-route";
import { presentMember } from "./present-access";

/** Whoever can name a group or a label in a change may know their names. */
const namesThem: Needed = [
  "key:create",
  "key:manage",
  "source:manage",
  "label:manage",
  "member:manage",
  "access:review",
];

export const peopleRoutes: Route[] = [
  queryRoute("/members", "List members", peoplePermissions, {}, async ({ principal }) => ({
    members: (await listPeople(principal)).members.map(presentMember),
  })),
  commandRoute("PUT", "/members/{id}", "Set a member's role, teams and end", commands.updateMember),
  commandRoute(
    "POST",
    "/members/{id}/deactivate",
    "End a member's sign-ins and keys",
    commands.deactivateMember,
  ),
  commandRoute(
    "POST",
    "/members/{id}/reactivate",
    "Let a member back in, without their old keys",
    commands.reactivateMember,
  ),
  commandRoute(
    "POST",
    "/members/{id}/restore-mapped",
    "Let the provider give what was revoked here",
    commands.restoreMapped,
  ),
  commandRoute("DELETE", "/members/{id}", "Remove a member and revoke their keys", commands.removeMember),
  commandRoute("POST", "/invitations", "Make an invitation link", commands.createInvitation),
  commandRoute("DELETE", "/invitations/{id}", "Revoke an invitation", commands.revokeInvitation),
  queryRoute("/roles", "Each role's permissions", null, {}, async () => ({ roles: rolePermissions })),

  queryRoute("/groups", "List groups", namesThem, {}, async ({ principal }) => ({
    groups: await listGroups(principal),
  })),
  commandRoute("POST", "/groups", "Create a group", commands.createGroup),
  commandRoute("PUT", "/groups/{group}/members", "Set a group's members", commands.setGroupMembers),
  commandRoute("DELETE", "/groups/{group}", "Delete a group that nothing names", commands.deleteGroup),

  queryRoute("/labels", "List sensitivity labels", namesThem, {}, async ({ principal }) => ({
    labels: (await listLabels(principal.workspace.id)).map(({ name, everyone, groups, allowedOut }) => ({
      allowed_out: allowedOut,
      name,
      everyone,
      groups,
    })),
  })),
  commandRoute("POST", "/labels", "Define a label", commands.createLabel),
  commandRoute(
    "PUT",
    "/labels/{label}",
    "Set who is cleared for a label; clearing more is held",
    commands.clearLabel,
  ),
  commandRoute(
    "PUT",
    "/labels/{label}/allowed-out",
    "Set whether a label's documents may go to an embeddings endpoint; allowing it is held",
    commands.allowLabelOut,
  ),
  commandRoute("DELETE", "/labels/{label}", "Delete a label that nothing has", commands.deleteLabel),

  queryRoute(
    "/claim-mappings",
    "What the provider's group claim gives here",
    peoplePermissions,
    {},
    async ({ principal }) => ({
      mappings: await listMappings(principal),
    }),
  ),
  commandRoute(
    "PUT",
    "/claim-mappings",
    "Map a value of the claim to a role and groups",
    commands.saveMapping,
  ),
  commandRoute("DELETE", "/claim-mappings", "Remove a mapping, and what it gave", commands.deleteMapping),
];
