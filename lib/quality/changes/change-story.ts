import { type Principal, requirePermission } from "@/lib/access/principal";
import { db } from "@/lib/platform/db";
import { AppError } from "@/lib/platform/errors";
import type { Change } from "@/lib/platform/generated/client";
import { resolveScope } from "../dashboard/scope";
import { commitUrl, pullUrl } from "../forge/locate-forge";
import type { Forge, Review } from "../forge/types";
import { classifier } from "../judge/classify";
import type { Evidence } from "../judge/find-marks";
import { loadFacts } from "../judge/load-facts";
import { findRepository } from "../repositories/find-repository";
import type { ChangeClass } from "../vocabulary";
import { findChange } from "./find-change";
import { type ChangeRow, rowsOf } from "./list-changes";

const SHOWN = 50;

export interface Related extends Pick<Change, "sha" | "title" | "at"> {
  /** For a revert, what linked it: hash, number or title. For a fix, the line that it was traced by. */
  by: string;
}

export interface ChangeStory extends ChangeRow {
  url: string | null;
  /** What the marks say, whatever a correction says. */
  found: { class: ChangeClass; tools: string[]; evidence: Evidence[]; bots: string[] };
  correction: { reason: string; by: string; at: Date } | null;
  commits: number;
  paths: string[];
  path_count: number;
  pull: {
    url: string | null;
    branch: string | null;
    labels: string[];
    created_at: Date | null;
    merged_at: Date | null;
    reviews: Omit<Review, "reviewer">[];
  } | null;
  reverts: Related[];
  reverted: Related[];
  /** Of a fix: waiting, done or failed. */
  trace: string | null;
  blames: Related | null;
  fixes: Related[];
  /** A fix of the same files could not be traced, or the history ends here. */
  defects_unknown: boolean;
  defect_window_days: number;
  reports: { id: string | null; kind: string; title: string | null; url: string | null; at: Date | null }[];
}

const related = ({ sha, title, at }: Change, by: string): Related => ({ sha, title, at, by });

function lineOf({ blamedLine }: Change): string {
  const { path, line } = blamedLine as { path: string; line: number };
  return `${path}:${line}`;
}

export async function getChange(principal: Principal, slug: string, sha: string): Promise<ChangeStory> {
  requirePermission(principal, "quality:read");
  const repository = await findRepository(db(), principal.workspace.id, slug);
  const change = await findChange(db(), repository, sha);
  const scope = await resolveScope(principal.workspace.id, { time_zone: "UTC" });
  const [repositoryId, changeId] = [repository.id, change.id];
  const [[row], [facts], verdict, reverts, fixes, blamed, reports] = await Promise.all([
    rowsOf(scope, [changeId]),
    loadFacts(db(), repository, [change]),
    db().verdict.findUnique({ where: { changeId } }),
    db().revert.findMany({
      where: { OR: [{ changeId }, { targetId: changeId }] },
      include: { change: true, target: true },
    }),
    db().change.findMany({
      where: { repositoryId, blamesSha: change.sha },
      orderBy: { at: "asc" },
      take: SHOWN,
    }),
    db().change.findFirst({ where: { repositoryId, sha: change.blamesSha ?? "" } }),
    db().changeReport.findMany({ where: { changeId, kind: { not: "tag" } }, orderBy: { at: "asc" } }),
  ]);
  if (!row || !facts) throw new AppError("change_not_found");

  const { pull, correction, commits } = facts;
  const forge = repository.forge as unknown as Forge | null;
  const found = classifier(scope.rules)(facts);
  const written = commits.filter(({ isMerge, viaPull }) => !isMerge && !viaPull);
  const reviews = (pull?.reviews ?? []) as unknown as Review[];
  return {
    ...row,
    url: forge && commitUrl(forge, change.sha),
    found: {
      ...found,
      evidence: found.evidence.slice(0, SHOWN),
      bots: found.class === "bot" ? [...new Set(written.map(({ authorName }) => authorName))] : [],
    },
    correction: correction && { reason: correction.reason, by: correction.byName, at: correction.createdAt },
    commits: commits.filter(({ viaPull }) => !viaPull).length,
    paths: change.paths.slice(0, SHOWN),
    path_count: change.paths.length,
    pull:
      row.number === null
        ? null
        : {
            url: pull?.url ?? (forge && pullUrl(forge, row.number)),
            branch: pull?.branch ?? change.branch,
            labels: pull?.labels ?? [],
            created_at: pull?.createdAt ?? null,
            merged_at: pull?.mergedAt ?? null,
            reviews: reviews.map(({ state, at, counts }) => ({ state, at, counts })),
          },
    reverts: reverts
      .filter((link) => link.changeId === changeId)
      .map((link) => related(link.target, link.foundBy)),
    reverted: reverts
      .filter((link) => link.targetId === changeId)
      .map((link) => related(link.change, link.foundBy)),
    trace: change.trace,
    blames: blamed && related(blamed, lineOf(change)),
    fixes: fixes.map((fix) => related(fix, lineOf(fix))),
    defects_unknown: verdict?.defect === null,
    defect_window_days: scope.rules.defect_window_days,
    reports: reports.map(({ origin, kind, title, url, at }) => ({ id: origin, kind, title, url, at })),
  };
}
