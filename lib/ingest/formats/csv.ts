import { CsvError, parse, type Options } from "csv-parse/sync";
import { countLineFeeds, withLineFeeds } from "../passages/lines";
import type { Conversion } from "./conversion";
import { converted } from "./converted";
import { fileOpening, splitFrontMatter } from "./front-matter/split-front-matter";
import { commonest, gridBlocks } from "./grid";
import { Unreadable } from "./unreadable";
import { writeBlocks } from "./write-blocks";

const SAMPLE_LENGTH = 64 * 1024;
/** The rarest in ordinary text first, since a tie goes to the earlier one. */
export const delimiters = ["\t", ";", ",", "|"];

export function parseRows(text: string, delimiter: string, options: Options = {}): string[][] {
  // Spaces before a quote are no part of the cell, but `ltrim` would also swallow a tab.
  return parse(text, {
    delimiter,
    record_delimiter: "\n",
    ltrim: delimiter !== "\t",
    relax_column_count: true,
    relax_quotes: true,
    ...options,
  });
}

/** The share of rows that the delimiter cuts into the usual number of cells. */
function regularity(sample: string, delimiter: string): number {
  if (!sample.includes(delimiter)) return 0;
  const rows = parseRows(sample, delimiter, { skip_records_with_error: true, skip_empty_lines: true });
  const widths = rows.map((row) => row.length);
  const usual = commonest(widths.filter((width) => width > 1));
  const regular = widths.filter((width) => width === usual).length;
  const split = widths.filter((width) => width > 1).length;
  // A stray delimiter in a file of one column splits few of its rows, and not the first.
  if (widths[0] === 1 && split * 2 < widths.length && (split < 2 || widths.at(-1) === 1)) return 0;
  return (regular + split) / (2 * widths.length || 1) + Math.min(usual - 2, 10) / 100;
}

export function detectDelimiter(text: string, path = ""): string {
  const sample = text.slice(0, SAMPLE_LENGTH);
  if (/\.(?:tsv|tab)$/i.test(path) && sample.includes("\t")) return "\t";
  const [best] = delimiters
    .map((delimiter) => ({ delimiter, score: regularity(sample, delimiter) }))
    .sort((a, b) => b.score - a.score);
  // No text holds NUL, so each line stays one cell.
  return best && best.score > 0 ? best.delimiter : "\0";
}

/** Excel takes a first line such as `sep=;` to name the delimiter. */
export function splitSeparatorLine(source: string): { named?: string; text: string; lineCount: number } {
  const [line = "", named] = /^"?sep=([^\n"])"?[,;\t ]*(?:\n|$)/i.exec(source) ?? [];
  return { named, text: source.slice(line.length), lineCount: countLineFeeds(line) };
}

export function readRows(text: string, delimiter: string, linesAbove: number): string[][] {
  let lastWholeLine = 0;
  const noteLine: Options["on_record"] = (record, { lines }) => {
    lastWholeLine = lines;
    return record;
  };
  try {
    return parseRows(text, delimiter, { on_record: noteLine });
  } catch (error) {
    if (!(error instanceof CsvError) || error.code !== "CSV_QUOTE_NOT_CLOSED") throw error;
    // Many programs that write tabs give quotes no meaning.
    if (delimiter === "\t") return parseRows(text, delimiter, { quote: false });
    throw new Unreadable(
      `A quote in the row on line ${linesAbove + lastWholeLine + 1} is never closed. ` +
        'Close it, and write a quote within a cell as "".',
    );
  }
}

/** Converts comma-separated values and their relatives to a table. */
export function convertCsv(source: string, path: string): Conversion {
  const { fields, rest, lineCount } = splitFrontMatter(fileOpening(withLineFeeds(source)));
  const { named, text, lineCount: separatorLines } = splitSeparatorLine(rest.text);
  const rows = readRows(text, named ?? detectDelimiter(text, path), lineCount + separatorLines);
  const blocks = gridBlocks(rows.map((row) => row.map((cell) => cell.trim())));
  return converted(writeBlocks(blocks), { properties: fields });
}
