import { stringify } from "csv-stringify/sync";

/** Excel reads a file without this in the system's own encoding. */
export const CSV_BOM = "\uFEFF";

export type Cell = string | number | boolean | null | undefined;

/** A spreadsheet skips leading blanks before it looks for a formula, and some split a cell at `;`. */
function inert(text: string): string {
  return text.replace(/^(?=[\s\p{Cf}]*[=+\-@＝＋－＠]|[\t\r])/u, "'");
}

/** Every text is quoted, and one that a spreadsheet would run as a formula gets a `'` in front. */
export function csvRows(rows: Cell[][]): string {
  const cells = rows.map((row) => row.map((cell) => (typeof cell === "string" ? inert(cell) : cell)));
  return stringify(cells, { record_delimiter: "windows", quoted_string: true, cast: { boolean: String } });
}
