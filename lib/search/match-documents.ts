import { Prisma, type Reader } from "@/lib/platform/db";
import type { ReadingScope } from "@/lib/sources/documents/served-versions";
import { closenessOf } from "./embeddings/calibrate";
import { type Filters, rowCondition } from "./filters";
import { type HitList, type Match, rankByBoth, rankByKeywords } from "./fuse";
import type { Hit } from "./index-rows";
import { queryKeywords } from "./query-index";
import { RELEVANT } from "./relevance";
import type { Wording } from "./wording";
import { embedQuery, queryVectors } from "./vectors/query-vectors";
import type { OpenSpace } from "./vectors/vector-space";

export interface Matches {
  /** Best first. Some may not be live. */
  documents: Match[];
  /** A longer fetch would find more. */
  more: boolean;
  /** Null where keywords served alone. */
  model: string | null;
  /** To the query, at most. Null if the model cannot say. */
  closenessOf(match: Match): number | null;
}

export interface MatchRequest {
  workspaceId: string;
  scope: ReadingScope;
  space: OpenSpace | null;
  wording: Wording;
  filters: Filters;
  read: Reader;
}

/** Of these revisions, the live ones, and whether each has its vectors. */
async function liveAmong(read: Reader, space: OpenSpace, hits: Hit[]): Promise<Map<string, boolean>> {
  const rows = await read<{ id: string; embedded: boolean }>(Prisma.sql`
    SELECT hit.id, (SELECT true FROM "EmbeddedRevision" WHERE "spaceId" = ${space.id} AND "revisionId" = hit.id) IS NOT NULL AS embedded
    FROM unnest(${[...new Set(hits.map(({ revisionId }) => revisionId))]}::text[]) AS hit(id),
      LATERAL (SELECT FROM "Document" WHERE "liveRevisionId" = hit.id LIMIT 1) AS live`);
  return new Map(rows.map(({ id, embedded }) => [id, embedded]));
}

/** Returns a search that can be repeated with a longer fetch. The query is embedded once, while the keywords are looked up. */
export function matcherFor({
  workspaceId,
  scope,
  space,
  wording,
  filters,
  read,
}: MatchRequest): (fetch: number) => Promise<Matches> {
  const condition = rowCondition(scope, filters);
  const table = scope.versions[0]?.indexTable;
  const vector = space && embedQuery(space, wording.text);

  return async (limit) => {
    const query = { condition, limit };
    const [byWords, nearest] = await Promise.all([
      table ? queryKeywords(workspaceId, table, wording.text, query) : [],
      vector?.then((embedded) => embedded && space && queryVectors(space, embedded, query)),
    ]);
    if (!space || !nearest) {
      const documents = rankByKeywords({ hits: byWords, cutOff: 0 });
      return { documents, more: byWords.length === limit, model: null, closenessOf: () => null };
    }

    // Dropped before scaling, or a waiting proposal would change the order of what is live.
    const live = await liveAmong(read, space, [...byWords, ...nearest]);
    const listOf = (hits: Hit[], least: number): HitList => ({
      hits: hits.filter(({ revisionId }) => live.has(revisionId)),
      cutOff: hits.length === limit ? (hits.at(-1)?.score ?? least) : least,
    });
    const [keywordList, vectorList] = [listOf(byWords, 0), listOf(nearest, space.noise)];
    const hasVectors = (revisionId: string): boolean => live.get(revisionId) === true;
    return {
      // To a model, one identifier looks much like the next.
      documents: rankByBoth(keywordList, vectorList, {
        keywordWeight: 0.5 + 0.4 * wording.nameShare,
        hasVectors,
      }),
      more: byWords.length === limit || closenessOf(vectorList.cutOff, space.noise) >= RELEVANT,
      model: space.embedder.model,
      closenessOf: ({ revisionId, similarity }) =>
        hasVectors(revisionId) ? closenessOf(similarity ?? vectorList.cutOff, space.noise) : null,
    };
  };
}
