import { parseBlocks } from "@/lib/ingest/passages/parse-blocks";
import { shortenMarkdown } from "@/lib/ingest/passages/shorten";
import { folded, hasName, topicsIn, type Wording } from "./wording";

export interface Excerpt {
  text: string;
  /** Where in the passage it starts. */
  start: number;
}

/** Where each block starts, and each item of a top-level list. */
function blockStarts(passage: string): number[] {
  if (passage.includes("\r")) return [0];
  const lineStarts = [0, ...[...passage.matchAll(/\n/g)].map(({ index }) => index + 1)];
  return parseBlocks(passage)
    .flatMap((block) => (block.kind === "list" ? block.children : [block]))
    .map(({ map }) => lineStarts[map[0]] ?? 0);
}

/** As much as fits, without a last heading whose section was cut off. */
export function startOf(markdown: string, maxCharacters: number): string {
  const kept = shortenMarkdown(markdown, maxCharacters);
  return kept.length < markdown.length ? kept.replace(/(\r?\n\r?\n#{1,6} [^\r\n]*)+$/, "") : kept;
}

/** The part of a passage that fits and says most of what was asked. Of two that say as much, the earlier. */
export function excerptOf(passage: string, maxCharacters: number, wording: Wording): Excerpt {
  if (passage.length <= maxCharacters) return { text: passage, start: 0 };
  const worthOf = (start: number): number => {
    const written = folded(passage.slice(start, start + maxCharacters));
    return topicsIn(written, wording) + 2 * wording.names.filter((name) => hasName(written, name)).length;
  };
  let best = { start: 0, worth: worthOf(0) };
  for (const start of best.worth < wording.topics.length + 2 * wording.names.length
    ? blockStarts(passage)
    : []) {
    const worth = worthOf(start);
    if (worth > best.worth) best = { start, worth };
  }
  return { text: startOf(passage.slice(best.start), maxCharacters), start: best.start };
}
