import { parseAllDocuments } from "yaml";
import { withLineFeeds } from "@/lib/ingest/passages/lines";
import { type Block, parseBlocks } from "@/lib/ingest/passages/parse-blocks";
import { insertRows, type Tx } from "@/lib/platform/db";
import type { RevisionTraits } from "@/lib/platform/generated/client";

/** Longer than this, a text without one heading has most likely lost them. */
const LONG_TEXT = 6000;
const LONGEST_PARSED_EXAMPLE = 50_000;
const proseFormats = ["markdown", "mdx", "rst", "html", "asciidoc", "pdf", "docx", "odt"];

const checkWords =
  "checks?|checklist|verify|verifying|verification|validation|enforcement|enforced by|how to test";
/** A heading about checking, or a line that starts "Check:". */
const checkMark = new RegExp(`^(#{2,6} .*\\b(${checkWords})\\b|[-* ]*(${checkWords})\\**:)`, "im");
/** Examples leave things out on purpose: with dots, placeholders, comments or a template's braces. */
const elision = /\.\.\.|…|<[\w -]+>|\{\{|\{%|\$\{|(^|\s)(\/\/|\/\*)/;

const fencesIn = (blocks: Block[]): Block[] =>
  blocks.flatMap((block) => (block.kind === "fence" ? [block] : fencesIn(block.children)));

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

function isBroken({ info, content }: Block): boolean {
  if (elision.test(content) || content.length > LONGEST_PARSED_EXAMPLE) return false;
  const language = /^\w*/.exec(info.trim().toLowerCase())?.[0];
  if (language === "yaml" || language === "yml")
    return parseAllDocuments(content, { uniqueKeys: false }).some(({ errors }) => errors.length > 0);
  if (language !== "json" || /^\s*#/m.test(content)) return false;
  // A few members of an object, and a value a line, are common ways to show JSON.
  const members = `{${content.replace(/,\s*$/, "")}}`;
  return !isJson(content) && !isJson(members) && !content.trim().split(/\n+/).every(isJson);
}

export function traitsOf({
  text,
  format,
}: {
  text: string;
  format: string;
}): Omit<RevisionTraits, "revisionId"> {
  const fences = /```|~~~/.test(text) ? fencesIn(parseBlocks(withLineFeeds(text))) : [];
  return {
    hasExample: fences.length > 0,
    hasCheck: checkMark.test(text),
    brokenExamples: fences.filter(isBroken).length,
    lostHeadings:
      proseFormats.includes(format) && text.length > LONG_TEXT && !/^(#{1,6} |={3,}\s*$)/m.test(text),
  };
}

/** For those revisions that have none yet. The caller holds the index's lock. */
export async function recordTraits(tx: Tx, revisionIds: string[]): Promise<void> {
  const revisions = await tx.$queryRaw<{ id: string; text: string; format: string }[]>`
    SELECT id, text, format FROM "Revision" r
    WHERE id = ANY(${revisionIds}) AND NOT EXISTS (SELECT FROM "RevisionTraits" WHERE "revisionId" = r.id)`;
  const rows = revisions.map((revision) => ({ revisionId: revision.id, ...traitsOf(revision) }));
  if (rows.length > 0) await insertRows(tx, "RevisionTraits", rows);
}
