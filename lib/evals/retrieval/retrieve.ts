import { askerIn } from "@/lib/access/group-reader";
import type { WorkspaceRef } from "@/lib/access/principal";
import type { Reader } from "@/lib/platform/db";
import { isAppError } from "@/lib/platform/errors";
import type { Candidate } from "@/lib/search/rank";
import { answersQuery } from "@/lib/search/relevance";
import { searchDocuments, type SearchResult } from "@/lib/search/search-documents";
import { DEFAULT_LIMIT, DEFAULT_TOKENS, fitAnswer } from "@/lib/tools/search-docs";
import { noticesOf } from "@/lib/tools/search-notices";
import type { StoredCase } from "../case-access";
import { names } from "../references";
import { hasText, type Retrieved, type Served } from "./score-case";

/** As far down as an agent can ask. */
const DEEPEST = 100;

function servedOf({ passage, version }: Candidate): Served {
  return { revision: passage.revisionId, source: version.source, version: version.name, path: passage.path };
}

/** Searches as the case's groups would, and cuts the answer as search_docs does. No event is written, so usage is untouched. */
export async function retrieve(
  workspace: WorkspaceRef,
  { spec, groupIds }: StoredCase,
  read?: Reader,
): Promise<Retrieved> {
  const request = { ...spec.filters, query: spec.task, limit: Math.max(DEFAULT_LIMIT, spec.within) };
  const searchFor = (limit: number): Promise<SearchResult> =>
    searchDocuments(askerIn(workspace, groupIds), { ...request, limit }, read);
  try {
    const search = await searchFor(request.limit);
    const given = fitAnswer(
      search,
      noticesOf(request, search),
      (DEFAULT_TOKENS * request.limit) / DEFAULT_LIMIT,
    );
    const deeper = spec.never.length > 0 ? (await searchFor(DEEPEST)).found : [];
    const forbidden = [...search.found, ...deeper]
      .flatMap((found) => [found, ...found.copies].map(servedOf))
      .filter((served) => spec.never.some((reference) => names(reference, served)));
    return {
      results: given.map(({ found, text, status }) => ({
        ...servedOf(found),
        status,
        copies: found.copies.map(servedOf),
        snippets: spec.snippets.filter((snippet) => hasText(text, snippet)),
      })),
      leaks: [...new Map(forbidden.map((served) => [served.revision, served])).values()],
      useful: answersQuery(search.found, search.wording),
      model: search.model,
    };
  } catch (error) {
    // To these groups, the source or the version that the case asks for does not exist.
    if (isAppError(error) && error.status === 404)
      return { results: [], leaks: [], useful: false, model: null, refused: error.code };
    throw error;
  }
}
