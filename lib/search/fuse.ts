import type { Hit } from "./index-rows";

/** How much a document's second-best passage counts: a page about a subject mentions it more than once. */
const SUPPORT_WEIGHT = 0.2;

/** The passages that one way of searching found, best first. */
export interface HitList {
  hits: Hit[];
  /** What a passage that missed the list scored at most. Zero if none was cut off. */
  cutOff: number;
}

export interface Match extends Hit {
  /** How well the document did in each list, where the best passage of all has 1. Null if it was not in it. */
  keywords: number | null;
  meaning: number | null;
  /** The cosine of its nearest passage. */
  similarity: number | null;
}

interface Scaled {
  score: number;
  best: Hit;
  passages: Map<number, number>;
}

/** BM25 and cosines have no common unit, so each list is stretched from `low` to its best. */
function byDocument(hits: Hit[], low: number, unseen = 0): Map<string, Scaled> {
  const span = (hits[0]?.score ?? 0) - low;
  const documents = new Map<string, Scaled>();
  for (const hit of hits) {
    const document = documents.get(hit.revisionId) ?? { score: 0, best: hit, passages: new Map() };
    document.passages.set(hit.ordinal, span > 0 ? Math.max(0, hit.score - low) / span : 1);
    documents.set(hit.revisionId, document);
  }
  for (const document of documents.values()) {
    const [best = 0, support = span > 0 ? unseen / span : 0] = document.passages.values();
    document.score = (best + SUPPORT_WEIGHT * support) / (1 + SUPPORT_WEIGHT);
  }
  return documents;
}

const bestFirst = (a: Hit, b: Hit): number => b.score - a.score;

/** Each document's best passage, best document first. */
export function rankByKeywords({ hits }: HitList): Match[] {
  // A second passage that missed the list scored somewhere below the last one on it.
  const documents = byDocument(hits, 0, (hits.at(-1)?.score ?? 0) / 2);
  return [...documents.values()]
    .map(({ best, score }) => ({
      revisionId: best.revisionId,
      ordinal: best.ordinal,
      score,
      keywords: score,
      meaning: null,
      similarity: null,
    }))
    .sort(bestFirst);
}

export interface Blend {
  keywordWeight: number;
  /** A document without vectors is ranked by its keywords alone, so that a new one is not buried. */
  hasVectors(revisionId: string): boolean;
}

/** Documents are blended, not passages: the words and the meaning of a query often match in different sections. */
export function rankByBoth(
  keywordList: HitList,
  vectorList: HitList,
  { keywordWeight, hasVectors }: Blend,
): Match[] {
  const byWords = byDocument(keywordList.hits, keywordList.cutOff);
  const byMeaning = byDocument(vectorList.hits, vectorList.cutOff);
  const blend = (words = 0, meaning = 0): number => keywordWeight * words + (1 - keywordWeight) * meaning;
  return [...new Set([...byWords.keys(), ...byMeaning.keys()])]
    .map((revisionId) => {
      const [words, meaning] = [byWords.get(revisionId), byMeaning.get(revisionId)];
      const passages = [...(words?.passages.keys() ?? []), ...(meaning?.passages.keys() ?? [])].map(
        (ordinal) => ({
          revisionId,
          ordinal,
          score: blend(words?.passages.get(ordinal), meaning?.passages.get(ordinal)),
        }),
      );
      return {
        revisionId,
        ordinal: passages.sort(bestFirst)[0]?.ordinal ?? 0,
        score: blend(words?.score, hasVectors(revisionId) ? meaning?.score : words?.score),
        keywords: words?.score ?? null,
        meaning: meaning?.score ?? null,
        similarity: meaning?.best.score ?? null,
      };
    })
    .sort(bestFirst);
}
