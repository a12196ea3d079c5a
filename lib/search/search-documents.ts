import type { Principal } from "@/lib/access/principal";
import { type Reader, runPrepared } from "@/lib/platform/db";
import { type Citation, cite } from "@/lib/sources/documents/citation";
import { liveDocumentAt } from "@/lib/sources/documents/live-document";
import { type ReadingScope, readingScope } from "@/lib/sources/documents/served-versions";
import { isRetired, isServed } from "@/lib/sources/lifecycle/standing";
import { synonymsIn } from "./aliases";
import { type Filters, passesFilters } from "./filters";
import type { Match } from "./fuse";
import { type LivePassage, livePassages } from "./live-passages";
import { matcherFor, type Matches } from "./match-documents";
import { type Candidate, chooseBest, factorsOf, inAnswerOrder } from "./rank";
import { answersQuery, isRelevant } from "./relevance";
import { servingSpace } from "./vectors/vector-space";
import { folded, hasWords, type Wording, wordingOf } from "./wording";

export interface SearchRequest extends Filters {
  query: string;
  source?: string;
  version?: string;
  limit: number;
}

export type Found = Candidate & { citation: Citation };

export interface SearchResult {
  found: Found[];
  scope: ReadingScope;
  wording: Wording;
  /** The embedding model that took part, if one did. */
  model: string | null;
}

interface Search {
  principal: Principal;
  request: SearchRequest;
  scope: ReadingScope;
  wording: Wording;
  read: Reader;
}

const FIRST_FETCH = 60;
const MAX_FETCH = 100_000;
/** Beyond those asked for, this many matches are looked at, since governance may lift one of them. */
const RUNNERS_UP = 3;
/** A result that keeps this much of the last match's score is not worth a longer look. */
const SLIGHT_WEIGHT = 0.7;

function candidateOf(
  { scope, wording }: Search,
  passage: LivePassage,
  match: Match,
  closeness: number | null,
): Candidate[] {
  const version = scope.versions.find(({ id }) => id === passage.versionId);
  if (!version || !isServed(passage.standing)) return [];
  const written = folded([passage.path, passage.title, ...passage.headings, passage.text].join("\n"));
  const factors = factorsOf(passage, version, written, wording);
  const score = factors.reduce((product, { weight }) => product * weight, match.score);
  return [{ passage, version, match, written, closeness, factors, score, copies: [] }];
}

/** Looks further down for as long as governance or copies have cost the answer places. Null if a release came between. */
async function choose(
  search: Search,
  matches: Matches,
): Promise<{ best: Candidate[]; passedOver: boolean } | null> {
  const { read, scope, wording, request } = search;
  const byRevision = new Map(matches.documents.map((match) => [match.revisionId, match]));
  for (let window = request.limit + RUNNERS_UP; ; window *= 4) {
    const { passages, outdated } = await livePassages(read, scope, matches.documents, window);
    if (outdated) return null;
    const candidates = passages.flatMap((passage) => {
      const match = byRevision.get(passage.revisionId) as Match;
      return candidateOf(search, passage, match, matches.closenessOf(match));
    });
    const relevant = candidates.filter((candidate) =>
      isRelevant(candidate, candidate.match.keywords !== null, wording),
    );
    const best = chooseBest(relevant, request.limit);
    // Where the weakest matches are beside the point, weaker ones will be too.
    const tail = candidates.slice(-RUNNERS_UP);
    const passedOver = tail.length === RUNNERS_UP && !tail.some((candidate) => relevant.includes(candidate));
    if (passages.length < window || passedOver) return { best, passedOver };

    const next = (candidates.at(-1)?.match.score ?? 0) * SLIGHT_WEIGHT;
    if ((best[request.limit - 1]?.score ?? -1) >= next) return { best, passedOver };
  }
}

/** What replaces a retired document answers whatever that one did, even in other words. */
async function successorOf(search: Search, retired: Found, matches: Matches): Promise<Candidate[]> {
  const { read, scope, request } = search;
  const { source, version: name, path } = retired.citation.successor ?? {};
  const version = scope.versions.find((each) => each.source === source && each.name === name);
  const document = version && path && (await liveDocumentAt(scope.accessClassIds, version, path, read));
  if (!document || isRetired(document.standing) || !passesFilters(document.frontMatter, version, request))
    return [];

  const { revisionId } = document;
  const unmatched = { revisionId, ordinal: 0, score: 0, keywords: null, meaning: null, similarity: null };
  const match = matches.documents.find((each) => each.revisionId === revisionId) ?? unmatched;
  const { passages } = await livePassages(read, scope, [match], 1);
  return passages
    .flatMap((passage) =>
      candidateOf(search, passage, match, answersQuery([retired], search.wording) ? 1 : retired.closeness),
    )
    .map((own) => ({
      ...own,
      score: Math.max(own.score, retired.match.score),
      replaces: retired.passage.title,
    }));
}

async function withSuccessors(search: Search, best: Candidate[], matches: Matches): Promise<Found[]> {
  const cited = async (candidate: Candidate): Promise<Found> => ({
    ...candidate,
    citation: await cite(search.principal, candidate.version, candidate.passage, search.read),
  });
  const found: Found[] = [];
  for (const candidate of best) found.push(await cited(candidate));
  for (const retired of found.filter(({ citation }) => citation.successor?.path)) {
    for (const successor of await successorOf(search, retired, matches)) {
      const own = found.find(({ passage }) => passage.revisionId === successor.passage.revisionId);
      if (!own) found.push(await cited(successor));
      else if (own.score < successor.score)
        Object.assign(own, { score: successor.score, replaces: successor.replaces });
    }
  }
  return found
    .sort((a, b) => b.score - a.score)
    .slice(0, search.request.limit)
    .sort(inAnswerOrder);
}

/** The best passage of each of the best documents that the principal may read. */
export async function searchDocuments(
  principal: Principal,
  request: SearchRequest,
  read: Reader = runPrepared,
): Promise<SearchResult> {
  const workspaceId = principal.workspace.id;
  const [scope, space, synonyms] = await Promise.all([
    readingScope(principal, request, read),
    servingSpace(workspaceId, read),
    synonymsIn(principal, request.query, read),
  ]);
  const wording = wordingOf(request.query, synonyms);
  if (scope.versions.length === 0 || !hasWords(request.query))
    return { found: [], scope, wording, model: null };
  const search = { principal, request, scope, wording, read };
  const match = matcherFor({ workspaceId, scope, space, wording, filters: request, read });

  // Waiting and retired revisions are in the index too, and one document may fill a fetch by itself.
  for (let fetch = Math.max(FIRST_FETCH, request.limit * 10); ; fetch *= 5) {
    const matches = await match(fetch);
    const chosen = await choose(search, matches);
    if (!chosen) return searchDocuments(principal, request, read);
    const { best, passedOver } = chosen;
    if (best.length < request.limit && !passedOver && matches.more && fetch < MAX_FETCH) continue;
    return { found: await withSuccessors(search, best, matches), scope, wording, model: matches.model };
  }
}
