import { posix } from "node:path";
import { db, Prisma } from "@/lib/platform/db";
import { plural } from "@/lib/platform/text";
import { DAY_MS } from "@/lib/platform/time-zones";
import type { Guide } from "../history/read-head";
import { judgeOf } from "../judge/judge-batch";
import { findRepository } from "../repositories/find-repository";
import type { Rate } from "../statistics/compare";
import type { GroupStanding } from "./compare-groups";
import { formatPercent } from "./format";
import type { Scope } from "./scope";

/** How many of a group's latest changes say where it works. */
const SAMPLE = 200;

/** What often goes with a high defect rate. None of it is shown to be the cause. */
export interface LikelyCauses {
  /** The AGENTS.md or CLAUDE.md nearest to most of its changes, and the churn since that last changed. */
  guide: {
    repository: string;
    path: string;
    changed_at: Date | null;
    changes_since: number;
    lines_since: number;
  } | null;
  sentences: { guide: string; tests: string };
}

type Group = Pick<GroupStanding, "kind" | "name" | "repository" | "tests">;

const isIn = ({ kind, name }: Group): Prisma.Sql =>
  kind === "team" ? Prisma.sql`${name} = ANY(v.teams)` : Prisma.sql`${name} = ANY(v.services)`;

/** Of two in one folder, the newer: an old CLAUDE.md often only points at AGENTS.md. */
function nearestGuide(guides: Guide[], path: string): Guide | undefined {
  const folderOf = (guide: Guide): string =>
    posix.dirname(`/${guide.path}`).replace(/\/?(\.claude)?\/?$/, "/");
  return guides
    .filter((guide) => `/${path}`.startsWith(folderOf(guide)))
    .sort((a, b) => folderOf(b).length - folderOf(a).length || (b.at ?? "").localeCompare(a.at ?? ""))[0];
}

async function guideOf(scope: Scope, group: Group): Promise<LikelyCauses["guide"]> {
  if (!group.repository) return null;
  const repository = await findRepository(db(), scope.workspaceId, group.repository);
  const sample = await db().$queryRaw<{ path: string }[]>`
    SELECT DISTINCT path FROM (
      SELECT "changeId" FROM "Verdict" v
      WHERE "repositoryId" = ${repository.id} AND at < ${scope.span.to} AND class = 'ai' AND ${isIn(group)}
      ORDER BY at DESC LIMIT ${SAMPLE}) AS latest
    JOIN "Change" c ON c.id = latest."changeId", unnest(c.paths[:20]) AS path`;
  const { ownersOf } = judgeOf(repository, scope.rules);
  const votes = new Map<Guide | undefined, number>();
  for (const { path } of sample) {
    const { service, teams } = ownersOf(path);
    if (!(group.kind === "team" ? teams : [service]).includes(group.name)) continue;
    const guide = nearestGuide(repository.guides as unknown as Guide[], path);
    votes.set(guide, (votes.get(guide) ?? 0) + 1);
  }
  const guide = [...votes].sort(([, a], [, b]) => b - a)[0]?.[0];
  if (!guide) return null;

  const changed_at = guide.at ? new Date(guide.at) : null;
  const [churn] = await db().$queryRaw<{ changes_since: number; lines_since: number }[]>`
    SELECT count(*)::int AS changes_since, coalesce(sum(size), 0)::float8 AS lines_since FROM "Verdict" v
    WHERE "repositoryId" = ${repository.id} AND at > ${changed_at} AND class <> 'bot' AND ${isIn(group)}`;
  return {
    repository: repository.slug,
    path: guide.path,
    changed_at,
    changes_since: 0,
    lines_since: 0,
    ...churn,
  };
}

function describeGuide(guide: LikelyCauses["guide"]): string {
  if (!guide) return "No AGENTS.md or CLAUDE.md covers most of the code that it changes.";
  if (!guide.changed_at) return `It has ${guide.path}, whose age the history cannot tell.`;
  const days = Math.max(0, Math.floor((Date.now() - guide.changed_at.getTime()) / DAY_MS));
  return `${guide.path} last changed ${plural(days, "day")} ago. Since then its code has had ${plural(guide.changes_since, "change")}, of ${plural(guide.lines_since, "line")}.`;
}

export async function likelyCauses(scope: Scope, group: Group): Promise<LikelyCauses> {
  const [guide, tests] = [await guideOf(scope, group), group.tests];
  const shareOf = ({ hits, count }: Rate): string =>
    count > 0 ? formatPercent(hits / count) : "an unknown share";
  const tested = `Tests are touched by ${shareOf(tests.own)} of its AI-assisted changes, and by ${shareOf(tests.rest)} of everyone else's.`;
  return { guide, sentences: { guide: describeGuide(guide), tests: tested } };
}
