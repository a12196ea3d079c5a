import type { FrontMatter, Passage } from "@/lib/ingest/types";
import { Prisma, type Reader } from "@/lib/platform/db";
import type { ReadingScope } from "@/lib/sources/documents/served-versions";
import { type Standing, standingAt } from "@/lib/sources/lifecycle/standing";
import type { Hit } from "./index-rows";

export interface LivePassage extends Passage {
  ordinal: number;
  revisionId: string;
  versionId: string;
  path: string;
  title: string;
  textHash: string;
  frontMatter: FrontMatter;
  standing: Standing;
  /** Its team has nobody in it. */
  unowned: boolean;
  hasExample: boolean | null;
  hasCheck: boolean | null;
}

export interface LivePassages {
  passages: LivePassage[];
  /** One of the scope's versions has had a release since the scope was read. */
  outdated: boolean;
}

/** The first `limit` hits that are live. Postgres has the last word, in one statement, which sees one release of each source. */
export async function livePassages(
  read: Reader,
  scope: ReadingScope,
  ranked: Hit[],
  limit: number,
): Promise<LivePassages> {
  // LIMIT 1 keeps each join a look-up by key. Left to itself, the planner scans every document.
  const [row] = await read<{ passages: LivePassage[]; releaseSum: number }>(Prisma.sql`
    WITH live AS (
      SELECT hit.*, d.id, d."versionId", d.path, d."reviewedAt", d.deprecation, d."acceptedSuccessorIds"
      FROM unnest(${ranked.map((hit) => hit.revisionId)}::text[], ${ranked.map((hit) => hit.ordinal)}::int[])
        WITH ORDINALITY AS hit("revisionId", ordinal, rank)
      JOIN LATERAL (SELECT * FROM "Document" WHERE "liveRevisionId" = hit."revisionId" LIMIT 1) AS d
        ON d."accessClassId" = ANY(${scope.accessClassIds})
      ORDER BY rank LIMIT ${limit})
    SELECT
      (SELECT sum("liveRelease")::int FROM "SourceVersion" WHERE id = ANY(${scope.versions.map(({ id }) => id)})) AS "releaseSum",
      (SELECT coalesce(json_agg(found ORDER BY rank), '[]') FROM (
        SELECT d."revisionId", d."versionId", d.path, d.rank, d.ordinal, r.title, r."textHash", r."frontMatter", p.headings,
          p."startLine", p."endLine", p.text, t."hasExample", t."hasCheck", ${standingAt(new Date())} AS standing,
          (SELECT 1 FROM "GroupMember" WHERE "groupId" = s."ownerId" LIMIT 1) IS NULL AS unowned
        FROM live AS d CROSS JOIN LATERAL (SELECT * FROM "Revision" WHERE id = d."revisionId" LIMIT 1) AS r
          LEFT JOIN LATERAL (SELECT * FROM "RevisionTraits" WHERE "revisionId" = d."revisionId" LIMIT 1) AS t ON true,
          LATERAL (SELECT * FROM "Passage" WHERE "revisionId" = d."revisionId" AND ordinal = d.ordinal LIMIT 1) AS p,
          LATERAL (SELECT * FROM "SourceVersion" WHERE id = d."versionId" LIMIT 1) AS v,
          LATERAL (SELECT * FROM "Source" WHERE id = v."sourceId" LIMIT 1) AS s
        ) AS found) AS passages`);
  return {
    passages: row?.passages ?? [],
    outdated: row?.releaseSum !== scope.versions.reduce((sum, version) => sum + version.release, 0),
  };
}
