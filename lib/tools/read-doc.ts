import { z } from "zod";
import { AppError } from "@/lib/platform/errors";
import { invalidField } from "@/lib/platform/input";
import { charactersFor } from "@/lib/platform/text";
import { findLiveDocument, type LiveDocument } from "@/lib/sources/documents/find-document";
import { isServed } from "@/lib/sources/lifecycle/standing";
import {
  citedTextSchema,
  renderCitedText,
  served,
  sourceArgument,
  tokenBudget,
  versionArgument,
} from "./cited-text";
import { defineTool } from "./define-tool";
import {
  decodeCursor,
  encodeCursor,
  findSection,
  linesOfRange,
  pageEnd,
  rangeOfLines,
  type TextRange,
} from "./text-range";

const input = z.strictObject({
  source: sourceArgument,
  path: z.string().min(1).max(4000).describe("As search_docs gave it."),
  version: versionArgument,
  heading: z.string().trim().max(2000).optional().describe("Only this section."),
  lines: z
    .preprocess(
      (lines) => (Array.isArray(lines) || typeof lines === "number" ? [lines].flat().join("-") : lines),
      z.string().regex(/^\d{1,9}(-\d{0,9})?$/, "Give a range such as 10-40."),
    )
    .optional()
    .describe("Only these lines, such as 10-40."),
  max_tokens: tokenBudget(5000),
  cursor: z.string().max(200).optional().describe("The next_cursor of the page before."),
});

function select(
  document: LiveDocument,
  { heading, lines, cursor }: z.output<typeof input>,
): TextRange & { heading: string } {
  const { text } = document;
  if (heading && lines) throw invalidField("lines", "Give either heading or lines, not both.");
  const section = heading ? findSection(document, heading) : null;
  const named = { heading: section?.trail ?? "" };
  if (cursor) return { ...named, ...decodeCursor(cursor, document.revisionId, text.length) };
  if (section) return { ...named, ...rangeOfLines(text, section.startLine, section.endLine) };
  if (!lines) return { ...named, start: 0, end: text.length };
  const [first, last = first] = lines.split("-");
  return { ...named, ...rangeOfLines(text, Number(first), last ? Number(last) : Infinity) };
}

export const readDoc = defineTool({
  name: "read_doc",
  title: "Read a document",
  description:
    "Read a document that search_docs found: whole, one section or some lines. A long one comes in pages.",
  scope: "doc:read",
  input,
  output: citedTextSchema.extend({ next_cursor: z.string().optional() }),
  async run(principal, request) {
    const document = await findLiveDocument(principal, request);
    const { text, citation, revisionId, standing } = document;
    if (standing.status === "sunset") {
      const output = { ...citation, heading: "", lines: "", text: citation.warning ?? "" };
      return { output, documents: [served(citation, revisionId, "")] };
    }
    if (!isServed(standing)) {
      const message = `Its review was due on ${standing.due}. It is not served until ${citation.owner} reviews it.`;
      throw new AppError("review_lapsed", message);
    }
    const { heading, ...range } = select(document, request);
    const end = pageEnd(text, range, charactersFor(request.max_tokens));
    const page = text.slice(range.start, end);
    return {
      output: {
        ...citation,
        heading,
        lines: linesOfRange(text, { start: range.start, end }),
        text: page,
        next_cursor: end < range.end ? encodeCursor(revisionId, { start: end, end: range.end }) : undefined,
      },
      documents: [served(citation, revisionId, page)],
      quotes: [{ text: page, revision: revisionId, whole: text, start: range.start }],
    };
  },
  render: (page) =>
    page.status === "sunset"
      ? page.text
      : renderCitedText(page) +
        (page.next_cursor ? `\nMore follows. Call again with cursor ${page.next_cursor}` : ""),
});
