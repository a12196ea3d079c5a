import { z } from "zod";
import { type Principal, requirePermission } from "@/lib/access/principal";
import { db, likeEscaped, Prisma } from "@/lib/platform/db";
import { type Page, PAGE_SIZE } from "@/lib/platform/paging";
import { resolveScope, type Scope, scopeShape } from "../dashboard/scope";
import { subsetNames } from "../dashboard/subsets";
import { conditionOf, coverageDeltaOf, verdictsIn } from "../dashboard/traits";
import { type ChangeClass, changeClasses, type ReviewState, sizeBands } from "../vocabulary";

export const changeFilterShape = {
  ...scopeShape,
  class: z
    .enum([...changeClasses, "compared"])
    .optional()
    .describe("`compared` is `ai` and `none` together."),
  only: z.enum(subsetNames).optional().describe("The changes behind one of the dashboard's counts."),
  band: z.coerce
    .number()
    .int()
    .min(0)
    .max(sizeBands.length - 1)
    .optional()
    .describe("A size band, from 0."),
  not_team: scopeShape.team,
  not_service: scopeShape.service,
  q: z.string().trim().max(200).optional().describe("Part of a title, the start of a hash, or #N."),
};

export type ChangeFilter = z.output<z.ZodObject<typeof changeFilterShape>>;

/** No author: the figures are about teams and services. */
export interface ChangeRow {
  sha: string;
  class: ChangeClass;
  tools: string[];
  /** The first change to revert it, and the first fix to be traced to it, however much later. */
  reverted_by: string | null;
  fixed_by: string | null;
  repository: string;
  at: Date;
  title: string;
  number: number | null;
  services: string[];
  teams: string[];
  size: number | null;
  /** `revert`, `reapply`, or `unlinked` for a revert whose target was not found. */
  role: string | null;
  is_fix: boolean;
  corrected: boolean;
  reported_defects: number;
  review: ReviewState | null;
  merge_seconds: number | null;
  coverage_delta: number | null;
}

function matching(filter: ChangeFilter, scope: Scope): Prisma.Sql {
  const { class: wanted, team, service, tool, repository, only, band, not_team, not_service, q } = filter;
  const text = likeEscaped(q ?? "");
  const number = Number(/^[#!](\d{1,9})$/.exec(q ?? "")?.[1] ?? -1);
  const conditions = [
    team && Prisma.sql`${team} = ANY(v.teams)`,
    service && Prisma.sql`${service} = ANY(v.services)`,
    // With a tool, the other tools' changes are on neither side.
    tool && Prisma.sql`(v.class <> 'ai' OR ${tool} = ANY(v.tools))`,
    wanted === "compared" ? Prisma.sql`v.class <> 'bot'` : wanted && Prisma.sql`v.class = ${wanted}`,
    only && conditionOf(only, scope),
    band !== undefined && Prisma.sql`v.band = ${band}`,
    not_team && Prisma.sql`${not_team} <> ALL(v.teams)`,
    not_service && Prisma.sql`${not_service} <> ALL(v.services)`,
    q &&
      Prisma.sql`v."changeId" IN (SELECT id FROM "Change" WHERE title ILIKE ${`%${text}%`}
        OR sha LIKE ${`${text.toLowerCase()}%`} OR coalesce("pullNumber", number) = ${number})`,
  ];
  const repositories = scope.repositories.filter(({ slug }) => !repository || slug === repository);
  return Prisma.join([verdictsIn(scope, repositories), ...conditions.filter(Boolean)], " AND ");
}

/** The rows of some changes, in the order of their ids. */
export function rowsOf(scope: Scope, ids: number[]): Promise<ChangeRow[]> {
  return db().$queryRaw`
    SELECT c.sha, v.class, v.tools,
      (SELECT undoer.sha FROM "Revert" JOIN "Change" undoer ON undoer.id = "changeId"
        WHERE "targetId" = c.id ORDER BY undoer.position + 0 LIMIT 1) AS reverted_by,
      (SELECT sha FROM (SELECT * FROM "Change" WHERE "blamesSha" = c.sha OFFSET 0) AS fix
        WHERE "repositoryId" = c."repositoryId" ORDER BY position LIMIT 1) AS fixed_by,
      r.slug AS repository, c.at, c.title, coalesce(c."pullNumber", c.number) AS number, v.services, v.teams, c.size,
      c.role, c.trace IS NOT NULL AS is_fix,
      EXISTS (SELECT FROM "Correction" WHERE "workspaceId" = r."workspaceId" AND sha = c.sha) AS corrected,
      (SELECT count(*)::int FROM "ChangeReport" WHERE "changeId" = c.id AND kind <> 'tag') AS reported_defects,
      coalesce(v.review, CASE WHEN c.at <= r."pullsUntil" THEN 'direct' END) AS review,
      v."mergeSeconds" AS merge_seconds, ${coverageDeltaOf(scope)} AS coverage_delta
    FROM unnest(${ids}::int[]) WITH ORDINALITY AS wanted(id, place) JOIN "Change" c USING (id)
    JOIN "Verdict" v ON v."changeId" = c.id JOIN "Repository" r ON r.id = c."repositoryId"
    WHERE r."workspaceId" = ${scope.workspaceId} ORDER BY place`;
}

/** Newest first. Without a period, all of the history, and even a change whose clock was ahead. */
export async function findChanges(
  principal: Principal,
  filter: ChangeFilter,
  { offset = 0, limit = null }: { offset?: number; limit?: number | null } = {},
): Promise<{ scope: Scope; ids: number[]; total: number }> {
  requirePermission(principal, "quality:read");
  const isWhole = !filter.from && !filter.to && !filter.days;
  const scope = await resolveScope(
    principal.workspace.id,
    isWhole ? { ...filter, from: "1970-01-01", to: "9998-12-31" } : filter,
  );
  const [found] = await db().$queryRaw<{ ids: number[]; total: number }[]>`
    WITH found AS (SELECT v."changeId" AS id, v.at FROM ${matching(filter, scope)})
    SELECT (SELECT count(*)::int FROM found) AS total,
      to_json(ARRAY(SELECT id FROM found ORDER BY at DESC, id DESC OFFSET ${offset} LIMIT ${limit})) AS ids`;
  return { scope, ids: [], total: 0, ...found };
}

export async function listChanges(
  principal: Principal,
  filter: ChangeFilter,
  page: number,
  pageSize = PAGE_SIZE,
): Promise<Page<ChangeRow>> {
  const { scope, ids, total } = await findChanges(principal, filter, {
    offset: (page - 1) * pageSize,
    limit: pageSize,
  });
  return { rows: await rowsOf(scope, ids), total, page, pageSize };
}
