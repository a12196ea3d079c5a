import { z } from "zod";
import type { DocumentAddress } from "@/lib/audit/event-record";
import { charactersFor } from "@/lib/platform/text";
import { answersQuery } from "@/lib/search/answers-query";
import { searchDocuments } from "@/lib/search/search-documents";
import type { Citation } from "@/lib/sources/documents/citation";
import {
  citedTextSchema,
  HEADING_SEPARATOR,
  renderCitedText,
  served,
  sourceArgument,
  tokenBudget,
  versionArgument,
} from "./cited-text";
import { defineTool } from "./define-tool";
import { fitResults } from "./fit-results";

const notices = {
  nothingPublished: "No published source is open to you yet.",
  noMatch: "No document matches. Try other words, or list_sources to see what is covered.",
  shortened: "Cut to fit max_tokens. read_doc with a result's lines gives its whole passage.",
};

function successorAmong(results: Citation[], { successor }: Citation): DocumentAddress | undefined {
  const found = successor && results.find(({ url }) => url === successor.url);
  return found && { source: found.source, version: found.version, path: found.path };
}

export const searchDocs = defineTool({
  name: "search_docs",
  title: "Search documentation",
  description:
    "Search the company's approved engineering documentation. Use it before writing code against an internal API, " +
    "framework or standard. Gives the best passage of each matching document, with its origin.",
  scope: "doc:read",
  input: z.strictObject({
    query: z
      .string()
      .trim()
      .max(2000, "Use at most 2,000 characters.")
      .refine((query) => /[\p{L}\p{N}]/u.test(query), "Give at least one word to search for.")
      .describe("Keywords or a question."),
    source: sourceArgument.optional().describe("Only this source. Default: all."),
    version: versionArgument,
    limit: z.int().min(1).max(100).default(5),
    max_tokens: tokenBudget(1200),
  }),
  output: z.object({ results: z.array(citedTextSchema), notice: z.string().optional() }),
  async run(principal, input) {
    const { found, scope } = await searchDocuments(principal, input);
    if (found.length === 0) {
      return {
        output: {
          results: [],
          notice: scope.versions.length > 0 ? notices.noMatch : notices.nothingPublished,
        },
        documents: [],
        notes: { useful: false },
      };
    }
    const whole = found.map(({ citation, passage }) => ({
      ...citation,
      heading: passage.headings.join(HEADING_SEPARATOR),
      lines: `${passage.startLine}-${passage.endLine}`,
      text: passage.text,
    }));
    const results = fitResults(whole, charactersFor(input.max_tokens) - notices.shortened.length);
    const shortened = whole.some((result, index) => result.text !== results[index]?.text);
    const given = found
      .slice(0, results.length)
      .map((each, index) => ({ ...each, text: results[index]?.text ?? "" }));
    return {
      output: { results, notice: shortened ? notices.shortened : undefined },
      documents: given.map(({ citation, revisionId, text }) => ({
        ...served(citation, revisionId, text),
        superseded_by: successorAmong(results, citation),
      })),
      quotes: given.map(({ revisionId: revision, passage, text }) => ({
        text,
        revision,
        passage: passage.ordinal,
        whole: passage.text,
        start: 0,
      })),
      notes: { useful: answersQuery(input.query, whole) },
    };
  },
  render: ({ results, notice }) => [...results.map(renderCitedText), notice].filter(Boolean).join("\n\n"),
});
