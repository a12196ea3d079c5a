import type { Principal } from "@/lib/access/principal";
import { visibleTo } from "@/lib/access/visibility";
import { catchUp } from "@/lib/audit/chain/seal-events";
import { signalSums } from "@/lib/audit/derived/read-signals";
import { db } from "@/lib/platform/db";
import { sourceNotFound } from "../find-source";
import { dueAt, liveDocuments, standingAt } from "../lifecycle/standing";
import { listSources, type SourceSummary } from "../list-sources";
import { type Decay, DEPRECATED_CALL_DAYS, type Problem, problemsOf } from "./problems";

export const healthLevels = ["error", "warning", "good"] as const;

export interface CatalogEntry extends SourceSummary, Decay {
  health: (typeof healthLevels)[number];
  problems: Problem[];
}

type Counts = Map<string, number>;
const bySlug = (rows: { slug: string; count: number }[]): Counts =>
  new Map(rows.map(({ slug, count }) => [slug, count]));

async function countStale(principal: Principal, ids: string[], now: Date): Promise<Counts> {
  // The date is tested first because it is cheap, and rules out most documents.
  return bySlug(
    await db().$queryRaw`
    SELECT s.slug, count(*)::int AS count FROM ${liveDocuments}
    WHERE s.id = ANY(${ids}::text[]) AND ${visibleTo(principal).document("d")}
      AND CASE WHEN ${dueAt} <= ${now.toISOString()}::timestamptz THEN ${standingAt(now)}->>'status' = 'stale' END
    GROUP BY s.slug`,
  );
}

/** Calls whose first document was retired when served, and still is. */
async function countDeprecatedCalls(principal: Principal, ids: string[], now: Date): Promise<Counts> {
  if (ids.length === 0) return new Map();
  await catchUp(principal.workspace.id);
  const served = signalSums(principal.workspace.id, "retired_on_top", DEPRECATED_CALL_DAYS, null);
  return bySlug(
    await db().$queryRaw`
    SELECT s.slug, sum(served.count)::int AS count
    FROM ${liveDocuments} JOIN (${served}) AS served
      ON served.facts->>'source' = s.slug AND served.facts->>'version' = v.name AND served.facts->>'path' = d.path
    WHERE s.id = ANY(${ids}::text[]) AND ${visibleTo(principal).document("d")}
      AND ${standingAt(now)}->>'status' IN ('deprecated', 'sunset')
    GROUP BY s.slug`,
  );
}

/** Sources with their health, and the reasons for it in words. */
export async function listCatalog(principal: Principal, slug?: string): Promise<CatalogEntry[]> {
  const sources = await listSources(principal, slug);
  const now = new Date();
  const [stale, deprecatedCalls] = await Promise.all([
    countStale(
      principal,
      sources.map(({ id }) => id),
      now,
    ),
    countDeprecatedCalls(
      principal,
      sources.flatMap(({ id, managed }) => (managed ? id : [])),
      now,
    ),
  ]);
  return sources.map((source) => {
    const decay = {
      staleDocuments: stale.get(source.slug) ?? 0,
      deprecatedCalls: deprecatedCalls.get(source.slug) ?? 0,
    };
    const problems = problemsOf(principal.workspace.slug, source, decay);
    return { ...source, ...decay, problems, health: problems[0]?.severity ?? "good" };
  });
}

export async function getCatalogEntry(principal: Principal, slug: string): Promise<CatalogEntry> {
  const [entry] = await listCatalog(principal, slug);
  if (!entry) throw await sourceNotFound(db(), principal, slug);
  return entry;
}
