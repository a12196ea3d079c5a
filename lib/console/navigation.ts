import type { Permission } from "@/lib/access/permissions";
import { can, type Principal } from "@/lib/access/principal";

export type PageName =
  | "Overview"
  | "Approvals"
  | "Sources"
  | "Search"
  | "Policies"
  | "Evaluations"
  | "Keys"
  | "Usage"
  | "Access"
  | "Audit"
  | "AI changes"
  | "Repositories"
  | "Settings";

export interface NavigationGroup {
  label: string | null;
  pages: { name: PageName; path: string }[];
}

const navigation: [label: string | null, pages: [PageName, path: string, Permission | null][]][] = [
  [
    null,
    [
      ["Overview", "", null],
      ["Approvals", "/approvals", "proposal:approve"],
    ],
  ],
  [
    "Knowledge",
    [
      ["Sources", "/sources", "doc:read"],
      ["Search", "/search", "doc:read"],
      ["Policies", "/policies", "statement:read"],
      ["Evaluations", "/evaluations", "eval:read"],
    ],
  ],
  [
    "Agents",
    [
      ["Keys", "/keys", "key:create"],
      ["Usage", "/usage", "usage:read"],
    ],
  ],
  [
    "Security",
    [
      ["Access", "/access", "access:review"],
      ["Audit", "/audit", "audit:read"],
    ],
  ],
  [
    "Quality",
    [
      ["AI changes", "/changes", "quality:read"],
      ["Repositories", "/repositories", "quality:read"],
    ],
  ],
  [null, [["Settings", "/settings", null]]],
];

/** Each role is shown only what it can use. */
export function navigationFor(principal: Principal): NavigationGroup[] {
  return navigation
    .map(([label, pages]) => ({
      label,
      pages: pages
        .filter(([, , permission]) => !permission || can(principal, permission))
        .map(([name, path]) => ({ name, path })),
    }))
    .filter((group) => group.pages.length > 0);
}
