import { type Principal, requirePermission } from "@/lib/access/principal";
import { db } from "@/lib/platform/db";
import type { Forge } from "../forge/types";
import type { ServiceRule } from "../judge/services";
import { REPORT_LEEWAY } from "../judge/update-outcomes";
import { knowsRepositories } from "../permissions";
import { loadRepositories, noRepository, type RepositoryRecord } from "./find-repository";
import { forgeWebhookUrl } from "./forge-webhook";
import { queueOf } from "./queue-work";
import { type Gaps, type Notice, noticesOf } from "./repository-notices";
import type { Progress } from "./repository-state";

export interface RepositorySettings {
  name: string;
  team: string;
  location: string;
  ref: string | null;
  since: Date | null;
  has_credentials: boolean;
  forge: (Forge & { has_token: boolean }) | null;
  services: ServiceRule[];
  sync_every_hours: number;
}

export interface RepositorySummary extends RepositorySettings, Progress {
  id: string;
  error: { code: string; message: string } | null;
  head: string | null;
  /** Of a local repository without a ref: the one that it had checked out at first. */
  branch: string | null;
  read_at: Date | null;
  observed_until: Date | null;
  webhook_url: string | null;
  has_codeowners: boolean;
  counts: {
    changes: number;
    ai: number;
    fixes: number;
    pulls: number;
    coverage_reports: number;
    defect_reports: number;
    tags: number;
  };
  pulls: { read_until: Date | null; resumes_at: Date | null; error: string | null };
  notices: Notice[];
}

type Totals = Omit<RepositorySummary["counts"], "changes" | "ai"> &
  Gaps & { id: string; untraced: number; busy: boolean };

/** Never a secret, so it serves the audit trail too. */
export function settingsOf(repository: RepositoryRecord): RepositorySettings {
  const { slug, team, location, ref, since, credentials, forge, forgeToken } = repository;
  return {
    ...{ name: slug, team: team.name, location, ref, since, has_credentials: credentials !== null },
    forge: forge ? { ...(forge as unknown as Forge), has_token: forgeToken !== null } : null,
    services: repository.serviceRules as ServiceRule[],
    sync_every_hours: repository.syncEveryHours,
  };
}

function totalsOf(ids: string[]): Promise<Totals[]> {
  return db().$queryRaw`
    SELECT * FROM unnest(${ids}::text[], ${ids.map(queueOf)}::text[]) AS r(id, queue),
    LATERAL (SELECT count(*)::int AS fixes, count(*) FILTER (WHERE trace = 'waiting')::int AS untraced,
      count(*) FILTER (WHERE trace = 'failed')::int AS untraceable
      FROM "Change" WHERE "repositoryId" = r.id AND trace IS NOT NULL) AS f,
    LATERAL (SELECT count(*)::int AS pulls FROM "Pull" WHERE "repositoryId" = r.id) AS p,
    LATERAL (SELECT count(*)::int AS coverage_reports, count(*) FILTER (WHERE located = 0)::int AS "strayCoverage"
      FROM "Coverage" WHERE "repositoryId" = r.id) AS c,
    LATERAL (SELECT count(*) FILTER (WHERE kind <> 'tag')::int AS defect_reports, count(*) FILTER (WHERE kind = 'tag')::int AS tags,
      count(*) FILTER (WHERE "changeId" IS NULL)::int AS "strayReports",
      count(*) FILTER (WHERE at < (SELECT at FROM "Change" WHERE id = "changeId") - ${REPORT_LEEWAY})::int AS "earlyReports"
      FROM "ChangeReport" WHERE "repositoryId" = r.id) AS d,
    LATERAL (SELECT ARRAY(
      SELECT other.slug FROM "Repository" own JOIN "Repository" other USING ("workspaceId")
      JOIN "Change" c ON c."repositoryId" = other.id
      WHERE own.id = r.id AND other.id <> r.id
        AND c.sha = (SELECT sha FROM "Change" WHERE "repositoryId" = r.id ORDER BY position LIMIT 1)
      ORDER BY 1 LIMIT 3) AS twins) AS t,
    LATERAL (SELECT (SELECT CASE WHEN "isBoundary" THEN at END FROM "Change" WHERE "repositoryId" = r.id ORDER BY position LIMIT 1) AS "endsAt",
      EXISTS (SELECT FROM graphile_worker.jobs WHERE queue_name = r.queue
        AND (locked_at IS NOT NULL OR (run_at <= now() AND attempts < max_attempts))) AS busy) AS s`;
}

function summarize(repository: RepositoryRecord, totals: Totals): RepositorySummary {
  const { id, done, total, error, errorCode, head, changeCount: changes, aiCount: ai } = repository;
  const { fixes, pulls, coverage_reports, defect_reports, tags, untraced, busy } = totals;
  const state = (
    repository.state === "ready" && busy ? "tracing" : repository.state
  ) as RepositorySummary["state"];
  const reading = state === "reading" && total > 0 ? { done, total } : null;
  return {
    id,
    ...settingsOf(repository),
    state,
    progress: state === "tracing" && untraced > 0 ? { done: fixes - untraced, total: fixes } : reading,
    error: error && errorCode ? { code: errorCode, message: error } : null,
    head,
    branch: repository.branch?.replace("refs/heads/", "") ?? null,
    read_at: repository.readAt,
    observed_until: repository.observedUntil,
    webhook_url: repository.webhookSecret ? forgeWebhookUrl(id) : null,
    has_codeowners: repository.codeowners !== null,
    counts: { changes, ai, fixes, pulls, coverage_reports, defect_reports, tags },
    pulls: {
      read_until: repository.pullsUntil,
      resumes_at: repository.pullsResumeAt,
      error: repository.pullsError,
    },
    notices: noticesOf(repository, totals),
  };
}

export async function listRepositories(principal: Principal, slug?: string): Promise<RepositorySummary[]> {
  requirePermission(principal, knowsRepositories);
  const where = { workspaceId: principal.workspace.id, slug };
  const ids = (await db().repository.findMany({ where, select: { id: true } })).map(({ id }) => id);
  // The rows come after the totals, so that a state of ready is never older than the sight of an empty queue.
  const totals = new Map((await totalsOf(ids)).map((row) => [row.id, row]));
  const repositories = await loadRepositories(db(), where);
  return repositories.flatMap((repository) => {
    const own = totals.get(repository.id);
    return own ? summarize(repository, own) : [];
  });
}

export async function getRepository(principal: Principal, slug: string): Promise<RepositorySummary> {
  const [repository] = await listRepositories(principal, slug);
  if (!repository) throw noRepository(slug);
  return repository;
}
