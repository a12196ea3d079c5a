import { type Principal, requirePermission } from "@/lib/access/principal";
import { visibleTo } from "@/lib/access/visibility";
import { db } from "@/lib/platform/db";
import { dueAt, liveDocuments, standingAt } from "@/lib/sources/lifecycle/standing";
import { listSources, type SourceSummary } from "@/lib/sources/list-sources";
import { failedAnswers } from "@/lib/usage/watch/watch-answers";

/** The points add up to 100. A flaw costs its points times the share of documents that have it, rounded up. */
export const flaws = {
  no_owner: { points: 20, title: "No owner", advice: "Put someone in the owning team." },
  old_review: {
    points: 20,
    title: "Old review",
    advice: "Read each, and mark it reviewed.",
  },
  failing_example: {
    points: 15,
    title: "Failing example",
    advice: "Its JSON or YAML does not parse, or it led an agent to a wrong answer.",
  },
  skipped_files: {
    points: 15,
    title: "Skipped files",
    advice: "The last sync held each back.",
  },
  oversized_passages: {
    points: 10,
    title: "Oversized passages",
    advice: "Break up the longest block.",
  },
  lost_headings: {
    points: 10,
    title: "Lost headings",
    advice: "It is long, and has no heading to cut it at.",
  },
  duplicates: { points: 10, title: "Duplicates", advice: "Keep one copy, and link to it." },
} as const;
export type FlawCode = keyof typeof flaws;

export interface Deduction {
  flaw: FlawCode;
  points: number;
  /** How many documents or files have it. */
  count: number;
  /** The first few. */
  documents: { version: string; path: string }[];
}

export interface SourceScore {
  source: string;
  owner: string;
  documents: number;
  score: number;
  deductions: Deduction[];
}

type Counted = Omit<Deduction, "points"> & { slug: string };
const DOCUMENTS_NAMED = 20;

function countFlaws(viewer: Principal, sourceIds: string[]): Promise<Counted[]> {
  const now = new Date();
  return db().$queryRaw`
    WITH judged AS (
      SELECT s.slug, v.name AS version, d.path,
        CASE WHEN ${dueAt} <= ${now.toISOString()}::timestamptz THEN ${standingAt(now)}->>'status' = 'stale' END AS old_review,
        t."brokenExamples" > 0 OR r.id IN (
          SELECT revision FROM (${failedAnswers(viewer.workspace.id)}) AS failed WHERE blame = 'source') AS failing_example,
        r.findings @> '[{"check": "oversized_passages"}]' AS oversized_passages, t."lostHeadings" AS lost_headings,
        r."textHash" <> '' AND row_number() OVER (PARTITION BY v.id, r."textHash" ORDER BY d.path) > 1 AS duplicates
      FROM ${liveDocuments} LEFT JOIN "RevisionTraits" t ON t."revisionId" = r.id
      WHERE s.id = ANY(${sourceIds}::text[]) AND ${visibleTo(viewer).document("d")})
    SELECT slug, flaw, count(*)::int AS count,
      to_json((array_agg(json_build_object('version', version, 'path', path) ORDER BY path))[1:${DOCUMENTS_NAMED}]) AS documents
    FROM judged, LATERAL (VALUES ('old_review', old_review), ('failing_example', failing_example),
      ('oversized_passages', oversized_passages), ('lost_headings', lost_headings), ('duplicates', duplicates)) AS found(flaw, has)
    WHERE has GROUP BY slug, flaw`;
}

function scoreOf(source: SourceSummary, counted: Counted[]): SourceScore {
  const { slug, documents } = source;
  // As on the source's own page, files that nobody could read are counted only for its managers.
  const skipped = source.managed
    ? source.versions.reduce((sum, { lastSync }) => sum + (lastSync?.heldBack ?? 0), 0)
    : 0;
  const found: Omit<Deduction, "points">[] = [
    { flaw: "no_owner", count: source.ownerHasMembers ? 0 : documents, documents: [] },
    { flaw: "skipped_files", count: skipped, documents: [] },
    ...counted.flatMap(({ slug: of, ...flaw }) => (of === slug ? flaw : [])),
  ];
  const deductions = found
    .filter(({ count }) => count > 0)
    .map((each) => ({
      ...each,
      points: Math.ceil(
        (flaws[each.flaw].points * each.count) / (documents + (each.flaw === "skipped_files" ? skipped : 0)),
      ),
    }))
    .sort((a, b) => b.points - a.points || a.flaw.localeCompare(b.flaw));
  return {
    source: slug,
    owner: source.rules.owner,
    documents,
    score: deductions.reduce((left, { points }) => left - points, 100),
    deductions,
  };
}

/** Worst first, and of the documents that the viewer may read. */
export async function scoreSources(viewer: Principal, slug?: string): Promise<SourceScore[]> {
  requirePermission(viewer, "doc:read");
  const sources = (await listSources(viewer, slug)).filter(({ documents }) => documents > 0);
  const counted = await countFlaws(
    viewer,
    sources.map(({ id }) => id),
  );
  return sources.map((source) => scoreOf(source, counted)).sort((a, b) => a.score - b.score);
}
