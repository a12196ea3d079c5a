/** One vocabulary for roles and key scopes. */
export const permissionCatalog = {
  "doc:read": "Search and read documents",
  "doc:write": "Propose changes to documents",
  "doc:withdraw": "Withdraw a leaked document, and purge it from history",
  "statement:read": "Read policy statements",
  "glossary:read": "Read the glossary",
  "assembly:read": "Read policy assemblies",
  "policy:respond": "Ask for an exception, and confirm an assembly for one's team",
  "policy:manage": "Ask teams to confirm assemblies, end exceptions, and add policy webhooks",
  "source:manage": "Add, sync, edit and roll back sources",
  "source:oversee": "See every source's rules, whoever may read it",
  "doc:oversee": "See every document's path and rules, whoever may read it",
  "proposal:approve": "Approve or reject proposals",
  "request:approve": "Approve or reject held commands",
  "key:create": "Create and revoke one's own keys",
  "key:manage": "See, narrow and revoke every key, and create service accounts",
  "member:manage": "Invite people, and set their roles and teams",
  "label:manage": "Define sensitivity labels, and clear groups for them",
  "access:review": "Explore and review access, and take it away",
  "audit:read": "Read the audit trail",
  "audit:inspect": "See the queries and documents in the audit trail",
  "audit:manage": "Set the trail's retention, erase an event's details, and feed a SIEM",
  "usage:read": "Read usage figures",
  "eval:read": "Read evaluations: suites, runs and the sources' scores",
  "eval:run": "Run evaluation suites, saved or from a file",
  "eval:manage": "Edit evaluation suites",
  "quality:read": "Read the figures of AI-assisted changes, and the changes behind them",
  "repo:manage": "Add and edit repositories, set marks, and correct a change's class",
  "change:report": "Send coverage, defects and AI tags",
  "workspace:manage": "Manage workspaces, plans, sign-in and allowed locations",
} as const;

export type Permission = keyof typeof permissionCatalog;
export const allPermissions = Object.keys(permissionCatalog) as Permission[];

/** What an agent's tools need. Only these hold in a child workspace, for a token, or under a path limit. */
export const agentScopes: Permission[] = [
  "doc:read",
  "doc:write",
  "statement:read",
  "glossary:read",
  "assembly:read",
];

const readsOnly: Permission[] = ["source:oversee", "doc:oversee", "audit:inspect"];

/** Whether it lets its holder change anything. */
export function isWriteScope(scope: Permission): boolean {
  return !scope.endsWith(":read") && !readsOnly.includes(scope);
}

export const roles = ["admin", "curator", "security", "manager", "member"] as const;
export type Role = (typeof roles)[number];

const everyone: Permission[] = [
  "doc:read",
  "statement:read",
  "glossary:read",
  "assembly:read",
  "policy:respond",
  "key:create",
];
const quality: Permission[] = ["quality:read", "repo:manage", "change:report"];
const evaluation: Permission[] = ["eval:read", "eval:run", "eval:manage"];
const curator: Permission[] = [
  ...everyone,
  ...evaluation,
  "policy:manage",
  ...quality,
  "doc:write",
  "doc:withdraw",
  "source:manage",
  "proposal:approve",
  "usage:read",
];
const oversight: Permission[] = [
  "source:oversee",
  "request:approve",
  "key:manage",
  "label:manage",
  "access:review",
  "audit:read",
];

export const rolePermissions: Record<Role, Permission[]> = {
  admin: [...curator, ...oversight, "member:manage"],
  curator,
  security: [
    ...everyone,
    ...oversight,
    ...evaluation,
    "policy:manage",
    "doc:oversee",
    "doc:withdraw",
    "proposal:approve",
    "audit:inspect",
    "audit:manage",
    "usage:read",
  ],
  manager: [...everyone, ...quality, "usage:read", "eval:read"],
  member: everyone,
};

/** Someone may hold a role here, others from the provider, and one for a while. They add up. */
export function permissionsOf(held: Role[], isOperator = false): Permission[] {
  return allPermissions.filter(
    (scope) => isOperator || held.some((role) => rolePermissions[role].includes(scope)),
  );
}

const byStanding: Role[] = ["admin", "security", "curator", "manager", "member"];

/** The one to name them by. */
export function leadingRole(held: Role[]): Role | null {
  return byStanding.find((role) => held.includes(role)) ?? null;
}

export const roleSummaries: Record<Role, string> = {
  admin: "Manages people, keys and every source",
  curator: "Manages their teams' sources and approves proposals",
  security: "Reviews access, keys and the full audit trail",
  manager: "Watches quality and usage, and adds repositories",
  member: "Reads documents and creates their own keys",
};
