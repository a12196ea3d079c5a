import { z } from "zod";
import type { DocumentAddress } from "@/lib/audit/event-record";
import { documentClasses } from "@/lib/ingest/types";
import { charactersFor } from "@/lib/platform/text";
import { answersQuery } from "@/lib/search/relevance";
import { type Found, searchDocuments, type SearchResult } from "@/lib/search/search-documents";
import type { Citation } from "@/lib/sources/documents/citation";
import {
  type CitedText,
  citedTextSchema,
  HEADING_SEPARATOR,
  queryArgument,
  renderCitedText,
  served,
  sourceArgument,
  tokenBudget,
  versionArgument,
} from "./cited-text";
import { defineTool } from "./define-tool";
import { fitResults } from "./fit-results";
import { noticesOf, SHORTENED } from "./search-notices";

const COPIES_NAMED = 3;
const filter = z.string().trim().min(1).max(100).optional();

export const filterArguments = {
  class: z.enum(documentClasses).optional(),
  area: filter,
  environment: filter,
  audience: filter,
  owner: filter.describe("A team."),
};

const rankingSchema = z.object({
  score: z.number(),
  keywords: z.number().nullable(),
  meaning: z.number().nullable(),
  factors: z.array(z.object({ reason: z.string(), weight: z.number() })),
  replaces: z.string().optional(),
});
export type Ranking = z.output<typeof rankingSchema>;

const rounded = (value: number): number => Math.round(value * 100) / 100;

function rankingOf({ score, match, factors, replaces }: Found): Ranking {
  return {
    score: rounded(score),
    keywords: match.keywords && rounded(match.keywords),
    meaning: match.meaning && rounded(match.meaning),
    factors: factors.map(({ reason, weight }) => ({ reason, weight: rounded(weight) })),
    replaces,
  };
}

function successorAmong(results: Citation[], { successor }: Citation): DocumentAddress | undefined {
  const found = successor && results.find(({ url }) => url === successor.url);
  return found && { source: found.source, version: found.version, path: found.path };
}

export function citedPassage({
  citation,
  passage,
  copies,
}: Pick<Found, "citation" | "passage" | "copies">): CitedText {
  const alsoIn = copies
    .slice(0, COPIES_NAMED)
    .map((copy) => ({ source: copy.version.source, path: copy.passage.path }));
  return {
    ...citation,
    heading: passage.headings.join(HEADING_SEPARATOR),
    lines: `${passage.startLine}-${passage.endLine}`,
    text: passage.text,
    ...(alsoIn.length > 0 && { also_in: alsoIn }),
  };
}

export const DEFAULT_LIMIT = 5;
export const DEFAULT_TOKENS = 1200;

/** The results as an agent gets them: cut to the budget, less what the notices take. */
export function fitAnswer(
  { found, wording }: SearchResult,
  notices: string[],
  maxTokens: number,
): (CitedText & { start: number; found: Found })[] {
  const room = charactersFor(maxTokens) - [...notices, SHORTENED].join(" ").length;
  return fitResults(
    found.map((each) => ({ ...citedPassage(each), found: each })),
    room,
    wording,
  );
}

export const searchDocs = defineTool({
  name: "search_docs",
  title: "Search documentation",
  description:
    "Search the company's approved engineering documentation. Use it before writing code against an internal API, " +
    "framework or standard. Gives the best passage of each matching document, with its origin.",
  scope: "doc:read",
  input: z.strictObject({
    query: queryArgument.describe("Keywords, a name or a question."),
    source: sourceArgument.optional().describe("Only this source. Default: all."),
    version: versionArgument,
    ...filterArguments,
    limit: z.int().min(1).max(100).default(DEFAULT_LIMIT),
    max_tokens: tokenBudget(DEFAULT_TOKENS),
    explain: z.boolean().optional().describe("Add the reasons for each rank."),
  }),
  output: z.object({
    results: z.array(citedTextSchema.extend({ ranking: rankingSchema.optional() })),
    notice: z.string().optional(),
    embeddings: z.string().nullish().describe("With explain: the model that took part."),
  }),
  async run(principal, input) {
    const search = await searchDocuments(principal, input);
    const notices = noticesOf(input, search);
    const given = fitAnswer(search, notices, input.max_tokens);
    if (search.found.some(({ passage }, index) => passage.text !== given[index]?.text))
      notices.push(SHORTENED);
    return {
      output: {
        results: given.map((result) => ({
          ...result,
          ...(input.explain && { ranking: rankingOf(result.found) }),
        })),
        notice: notices.join(" ") || undefined,
        embeddings: input.explain ? search.model : undefined,
      },
      documents: given.map((result) => ({
        ...served(result, result.found.passage.revisionId, result.text),
        superseded_by: successorAmong(given, result),
      })),
      quotes: given.map(({ text, start, found: { passage } }) => ({
        text,
        revision: passage.revisionId,
        passage: passage.ordinal,
        whole: passage.text,
        start,
      })),
      notes: { useful: answersQuery(search.found, search.wording) },
    };
  },
  render: ({ results, notice }) => [...results.map(renderCitedText), notice].filter(Boolean).join("\n\n"),
});
