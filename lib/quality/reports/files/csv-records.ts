import { CsvError, type Options } from "csv-parse/sync";
import { delimiters, detectDelimiter, parseRows, splitSeparatorLine } from "@/lib/ingest/formats/csv";
import { countLineFeeds } from "@/lib/ingest/passages/lines";
import { unique } from "@/lib/platform/collections";
import type { AppError } from "@/lib/platform/errors";
import { MAX_ROWS } from "../report-fields";
import { missingColumns, nameKey, type Columns } from "./columns";
import { fileFault, quoted, tooManyRows } from "./faults";
import type { FileRecord, RowProblem } from "./types";

interface Row {
  line: number;
  cells: string[];
}

/** Titles and notes may stand above the header. */
const HEADER_SEARCH_ROWS = 50;
const HEADER_SEARCH_LENGTH = 64 * 1024;
const QUOTE_ADVICE = 'Close it, and write a quote within a cell as "".';
const totalLabel = /^(?:(?:grand |sub ?)?totals?|sum|count|average|summe|gesamt|totale|totaal):?$/i;

/** The parser leaves the quotes on a cell that has padding outside them. */
function unpadded(cell: string): string {
  const text = cell.trim();
  return text !== cell && /^".*"$/s.test(text) ? text.slice(1, -1).trim() : text;
}

/** A sheet whose columns were formatted is saved with up to a million empty rows at its end. */
function withoutEmptyEnd(text: string, delimiter: string): string {
  let end = text.length;
  while (end > 0 && `${delimiter} \n`.includes(text.charAt(end - 1))) end--;
  return text.slice(0, end);
}

function filledRows(text: string, delimiter: string, firstLine: number, options: Options = {}): Row[] {
  const rows: Row[] = [];
  let linesInRows = 0;
  let emptyRows = 0;
  const keep = (cells: string[], { empty_lines }: { empty_lines: number }): null => {
    const line = firstLine + linesInRows + empty_lines;
    if (cells.some((cell) => cell.trim())) rows.push({ line, cells: cells.map(unpadded) });
    else emptyRows++;
    if (Math.max(rows.length, emptyRows) > MAX_ROWS + HEADER_SEARCH_ROWS) throw tooManyRows();
    linesInRows += 1 + countLineFeeds(cells.join(""));
    return null;
  };
  try {
    parseRows(text, delimiter, { ...options, skip_empty_lines: true, on_record: keep });
    return rows;
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    // Many programs that write tabs give quotes no meaning.
    if (delimiter === "\t" && options.quote !== false)
      return filledRows(text, "\t", firstLine, { quote: false });
    const line = firstLine + linesInRows + Number(error.empty_lines ?? 0);
    throw fileFault(`A quote in the row on line ${line} is never closed. ${QUOTE_ADVICE}`);
  }
}

/** The row near the top that lacks the fewest columns, under whichever delimiter serves best. */
function likeliestHeader(
  text: string,
  candidates: string[],
  columns: Columns,
): { delimiter: string; cells: string[]; missing: string[] } | undefined {
  const opening = text.slice(0, HEADER_SEARCH_LENGTH);
  return candidates
    .flatMap((delimiter) =>
      parseRows(opening, delimiter, { skip_records_with_error: true, skip_empty_lines: true })
        .filter((cells) => cells.some((cell) => cell.trim()))
        .slice(0, HEADER_SEARCH_ROWS)
        .map((cells) => ({ delimiter, cells, missing: missingColumns(cells, columns) })),
    )
    .sort((a, b) => a.missing.length - b.missing.length)[0];
}

function noHeader(cells: string[], missing: string[]): AppError {
  const seen = cells.slice(0, 12).map((cell) => quoted(cell.trim()));
  return fileFault(
    `The file has no usable header: it needs a column named ${missing.join(" and one named ")}.` +
      (seen.length > 0 ? ` Found: ${seen.join(", ")}.` : ""),
  );
}

/** A sum of pull request numbers would pass for one. */
function isTotal({ cells }: Row): boolean {
  const [label = "", ...sums] = cells.filter(Boolean);
  return totalLabel.test(label) && sums.every((sum) => !/\p{L}/u.test(sum));
}

function recordOf({ line, cells }: Row, header: string[]): FileRecord | RowProblem {
  // An open quote runs on to the next one in the file, and takes the rows between with it.
  if (cells.some((cell) => cell.startsWith('"') && cell.includes("\n"))) {
    const lastLine = line + countLineFeeds(cells.join(""));
    return {
      line,
      message: `A quote is left open, so lines ${line} to ${lastLine} were not read. ${QUOTE_ADVICE}`,
    };
  }
  if (cells.slice(header.length).some(Boolean)) {
    return {
      line,
      message: "The row has more cells than the header. Quote any cell that holds the delimiter.",
    };
  }
  return { line, entries: header.map((name, column) => [name, cells[column]]) };
}

/** Takes text whose lines end in line feeds. */
export function csvRecords(source: string, columns: Columns): (FileRecord | RowProblem)[] {
  const { named, text, lineCount } = splitSeparatorLine(source);
  const found = likeliestHeader(text, unique([named ?? detectDelimiter(text), ...delimiters]), columns);
  if (!found || found.missing.length > 0) {
    throw noHeader(found?.cells ?? [], found?.missing ?? missingColumns([], columns));
  }

  const rows = filledRows(withoutEmptyEnd(text, found.delimiter), found.delimiter, lineCount + 1);
  const start = rows.findIndex(({ cells }) => missingColumns(cells, columns).length === 0);
  const header = rows[start]?.cells;
  if (!header) throw noHeader(rows[0]?.cells ?? [], missingColumns([], columns));
  // Exports that were joined into one file repeat their header.
  const keys = header.map(nameKey);
  const isHeader = ({ cells }: Row): boolean =>
    keys.every((key, column) => key === nameKey(cells[column] ?? ""));
  return rows
    .slice(start + 1)
    .filter((row) => !isHeader(row) && !isTotal(row))
    .map((row) => recordOf(row, header));
}
