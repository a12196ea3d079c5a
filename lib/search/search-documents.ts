import type { Principal } from "@/lib/access/principal";
import type { FrontMatter, Passage } from "@/lib/ingest/types";
import { Prisma, runPrepared } from "@/lib/platform/db";
import { type Citation, cite } from "@/lib/sources/documents/citation";
import { type ReadingScope, readingScope } from "@/lib/sources/documents/served-versions";
import { type Standing, standingAt } from "@/lib/sources/lifecycle/standing";
import { type Hit, queryIndex } from "./query-index";
import { chooseByStanding, rankDocuments } from "./rank";
import { queryTerms } from "./terms";

export interface SearchRequest {
  query: string;
  source?: string;
  version?: string;
  limit: number;
}

export interface Found {
  revisionId: string;
  citation: Citation;
  passage: Passage & { ordinal: number };
}

interface LivePassage extends Passage {
  ordinal: number;
  revisionId: string;
  versionId: string;
  path: string;
  title: string;
  frontMatter: FrontMatter;
  standing: Standing;
  score: number;
}

const FIRST_FETCH = 60;
const MAX_FETCH = 100_000;

/** Postgres has the last word on what is live. One statement, so it sees one release of each source. */
async function keepLive(
  scope: ReadingScope,
  ranked: Hit[],
  limit: number,
): Promise<{ passages: LivePassage[]; releaseSum: number }> {
  // LIMIT 1 keeps each join a look-up by key. Left to itself, the planner scans every document.
  const [row] = await runPrepared<{ passages: LivePassage[]; releaseSum: number }>(Prisma.sql`
    WITH live AS (
      SELECT hit.*, d.id, d."versionId", d.path, d."reviewedAt", d.deprecation, d."acceptedSuccessorIds"
      FROM unnest(${ranked.map((hit) => hit.revisionId)}::text[], ${ranked.map((hit) => hit.ordinal)}::int[],
        ${ranked.map((hit) => hit.score)}::float8[]) WITH ORDINALITY AS hit("revisionId", ordinal, score, rank)
      JOIN LATERAL (SELECT * FROM "Document" WHERE "liveRevisionId" = hit."revisionId" LIMIT 1) AS d
        ON d."accessClassId" = ANY(${scope.accessClassIds})
      ORDER BY rank LIMIT ${limit})
    SELECT
      (SELECT sum("liveRelease")::int FROM "SourceVersion" WHERE id = ANY(${scope.versions.map(({ id }) => id)})) AS "releaseSum",
      (SELECT coalesce(json_agg(found ORDER BY rank), '[]') FROM (
        SELECT d."revisionId", d."versionId", d.path, d.score, d.rank, d.ordinal, r.title, r."frontMatter", p.headings, p."startLine",
          p."endLine", p.text, ${standingAt(new Date())} AS standing
        FROM live AS d, LATERAL (SELECT * FROM "Revision" WHERE id = d."revisionId" LIMIT 1) AS r,
          LATERAL (SELECT * FROM "Passage" WHERE "revisionId" = d."revisionId" AND ordinal = d.ordinal LIMIT 1) AS p,
          LATERAL (SELECT * FROM "SourceVersion" WHERE id = d."versionId" LIMIT 1) AS v,
          LATERAL (SELECT * FROM "Source" WHERE id = v."sourceId" LIMIT 1) AS s
        ) AS found) AS passages`);
  return row ?? { passages: [], releaseSum: 0 };
}

/** Asks for no more documents than are wanted, unless their standing pushes some of them down or out. */
async function chooseLive(
  scope: ReadingScope,
  ranked: Hit[],
  limit: number,
): Promise<{ passages: LivePassage[]; releaseSum: number }> {
  for (let window = limit; ; window *= 4) {
    const { passages, releaseSum } = await keepLive(scope, ranked, window);
    const { chosen, settled } = chooseByStanding(passages, limit);
    if (settled || passages.length < window) return { passages: chosen, releaseSum };
  }
}

/** The best passage of each of the best documents that the principal may read. */
export async function searchDocuments(
  principal: Principal,
  request: SearchRequest,
): Promise<{ found: Found[]; scope: ReadingScope }> {
  const { workspace } = principal;
  const scope = await readingScope(principal, request);
  if (scope.versions.length === 0) return { found: [], scope };
  const terms = queryTerms(request.query);

  // Waiting and retired revisions are in the index too, and one document may fill a fetch by itself.
  for (let fetch = Math.max(FIRST_FETCH, request.limit * 6); ; fetch *= 5) {
    const hits = await queryIndex(workspace.id, scope, terms, fetch);
    const { passages, releaseSum } = await chooseLive(scope, rankDocuments(hits), request.limit);
    const publishedMeanwhile =
      releaseSum !== scope.versions.reduce((sum, version) => sum + version.release, 0);
    if (publishedMeanwhile) return searchDocuments(principal, request);
    if (passages.length < request.limit && hits.length === fetch && fetch < MAX_FETCH) continue;

    const found: Found[] = [];
    for (const passage of passages) {
      const version = scope.versions.find(({ id }) => id === passage.versionId);
      if (version)
        found.push({
          revisionId: passage.revisionId,
          citation: await cite(principal, version, passage),
          passage,
        });
    }
    return { found, scope };
  }
}
