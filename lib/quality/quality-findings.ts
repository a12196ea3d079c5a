import { can } from "@/lib/access/principal";
import type { Finder, Finding } from "@/lib/audit/finding";
import { db } from "@/lib/platform/db";
import { qualityPath, repositoryPath } from "@/lib/platform/links";
import { describeFlag, flaggedAmong, standingsOf } from "./dashboard/compare-groups";

export const findDivergingGroups: Finder = async (principal) => {
  if (!can(principal, "quality:read")) return [];
  return flaggedAmong((await standingsOf(principal.workspace.id)).groups).map((group) => ({
    id: `diverging:${group.kind}:${group.name}`,
    severity: "warning",
    title: `AI-assisted changes of the ${group.kind} ${group.name} need fixing more often`,
    detail: describeFlag(group),
    href: qualityPath(principal.workspace.slug, "", { [group.kind]: group.name }),
    owner: group.kind === "team" ? group.name : undefined,
    action: "Look at its guide for agents, its tests, and the changes that were fixed.",
  }));
};

export const findFailingImports: Finder = async (principal) => {
  if (!can(principal, "repo:manage")) return [];
  const failing = await db().repository.findMany({
    where: {
      workspaceId: principal.workspace.id,
      OR: [{ error: { not: null } }, { pullsError: { not: null } }],
    },
    select: { id: true, slug: true, error: true, pullsError: true },
    orderBy: { slug: "asc" },
  });
  return failing.map(({ id, slug, error, pullsError }): Finding => ({
    id: `repository:${id}`,
    severity: "error",
    title: `The ${error ? "history" : "pull requests"} of ${slug} could not be read`,
    detail: error ?? pullsError ?? "",
    href: repositoryPath(principal.workspace.slug, slug),
  }));
};
