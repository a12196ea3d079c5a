import { describeFilters } from "@/lib/search/filters";
import { answersQuery } from "@/lib/search/relevance";
import type { SearchRequest, SearchResult } from "@/lib/search/search-documents";
import { hasName, hasWords } from "@/lib/search/wording";

export const SHORTENED = "Cut to fit max_tokens. read_doc with a result's lines gives its whole passage.";
const NAMED_AT_MOST = 4;

function some(names: string[]): string {
  const rest = names.length - NAMED_AT_MOST;
  return (
    names
      .slice(0, NAMED_AT_MOST)
      .map((name) => name.slice(0, 80))
      .join(", ") + (rest > 0 ? ` and ${rest} more` : "")
  );
}

/** What an agent must know to read the results rightly, and would not notice by itself. */
export function noticesOf(
  request: Omit<SearchRequest, "limit">,
  { found, scope, wording }: SearchResult,
): string[] {
  if (scope.versions.length === 0) return ["No published source is open to you yet."];
  if (!hasWords(request.query)) return ["The query has no word to search for. Signs alone match nothing."];
  const filters = describeFilters(request);
  const absent = wording.names.filter((name) => !found.some(({ written }) => hasName(written, name)));
  const notices = [
    found.length === 0 &&
      `No document matches${filters && ` with ${filters}`}. Try other words, or list_sources to see what is covered.`,
    found.length > 0 &&
      !answersQuery(found, wording) &&
      "These match only weakly. The documentation may not cover it.",
    found.length > 0 && absent.length > 0 && `None of these passages has ${some(absent)}.`,
    found.length > 0 &&
      wording.standIns.length > 0 &&
      `From the glossary, also searched for: ${some(wording.standIns.map(({ name }) => name))}.`,
    scope.lacking.length > 0 &&
      `Not searched, since they have no version ${request.version}: ${some(scope.lacking)}.`,
  ];
  return notices.filter((notice) => notice !== false);
}
