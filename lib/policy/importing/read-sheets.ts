// Statements and terms from a spreadsheet, with the row numbers that it shows.
import { Unreadable } from "@/lib/ingest/formats/unreadable";
import { plural, slugify } from "@/lib/platform/text";
import { fieldNamed, type FieldSpec, type Values } from "../records/record-types";
import type { Imported, ImportedRecord } from "./imported";
import { isStatusColumn, readStatus } from "./row-status";

export interface Sheet {
  name?: string;
  /** By their numbers. */
  rows: Map<number, string[]>;
}

interface Header {
  type: "statement" | "term";
  row: number;
  cells: string[];
  fields: (FieldSpec | undefined)[];
}

const ROWS_ABOVE_HEADER = 20;
const TITLE_LENGTH = 80;
const telling = { statement: ["code", "rule"], term: ["title", "definition"] };

/** Titles and notes may stand above it. */
function findHeader({ rows }: Sheet): Header | undefined {
  for (const [row, cells] of [...rows].slice(0, ROWS_ABOVE_HEADER))
    for (const type of ["statement", "term"] as const) {
      // "Controls (NIST)" and "Code *" name their fields too.
      const fields = Array.from(cells, (cell = "") => fieldNamed(type, cell.replace(/\(.*\)/s, "")));
      if (telling[type].every((name) => fields.some((field) => field?.name === name)))
        return { type, row, cells, fields };
    }
  return undefined;
}

function titleFrom(rule: string): string {
  const [sentence = ""] = rule
    .replace(/\s+/g, " ")
    .trim()
    .split(/(?<=\S{2})\.(?: |$)/);
  return sentence.length <= TITLE_LENGTH
    ? sentence
    : `${sentence.slice(0, TITLE_LENGTH).replace(/\s+\S*$/, "")}…`;
}

/** "C", "C++" and "C#" are three terms. */
const keyFrom = (title: string): string =>
  slugify(title.replaceAll("+", " plus ").replaceAll("#", " sharp ")) || title.replace(/\s+/g, "-");

/** A spreadsheet's export may guard a cell against being run as a formula, or keep a code's zeros with one. */
const unguarded = (cell: string): string =>
  cell
    .trim()
    .replace(/^'(?=[=+@-])/, "")
    .replace(/^="([^"]*)"$/, "$1");

function readSheet(
  sheet: Sheet,
  { type, row: headerRow, cells: titles, fields }: Header,
  warnings: string[],
): ImportedRecord[] {
  const where = sheet.name ? `${sheet.name}, row` : "Row";
  const twice = fields.find((field, column) => field && fields.indexOf(field) < column);
  if (twice) throw new Unreadable(`${where} ${headerRow} has two columns for "${twice.name}". Rename one.`);
  const unknown = titles.filter((title, column) => title.trim() && !fields[column] && !isStatusColumn(title));
  // To drop such a column would publish its rows to everyone.
  const restriction = unknown.find((title) => /sensitiv|readers|classification|confidential/i.test(title));
  if (restriction)
    throw new Unreadable(
      `The column "${restriction}" looks like a restriction, which a row cannot have. Remove it, and import restricted rows into a restricted source.`,
    );
  if (unknown.length > 0)
    warnings.push(`Left out, as no field of a ${type}: ${unknown.map((title) => `"${title}"`).join(", ")}.`);

  return [...sheet.rows].flatMap(([row, cells]) => {
    if (
      row <= headerRow ||
      !fields.some((field, column) => field && cells[column]?.trim()) ||
      String(cells) === String(titles)
    )
      return [];
    const values: Partial<Values> = Object.fromEntries(
      fields.flatMap((field, column) => (field ? [[field.name, unguarded(cells[column] ?? "")]] : [])),
    );
    if (type === "term") values.key ||= keyFrom(String(values.title));
    const fallback = type === "statement" ? { title: titleFrom(String(values.rule)) } : undefined;
    const spilled = cells.slice(titles.length).some((cell) => cell.trim());
    const fault =
      spilled && !sheet.name
        ? "It has more cells than the header. Put a text that holds the separator in quotes."
        : undefined;
    const stated = readStatus(cells[titles.findIndex(isStatusColumn)]?.trim() ?? "");
    return { type, place: `${where} ${row}`, values, fallback, ...stated, fault: fault ?? stated.fault };
  });
}

export function readSheets(sheets: Sheet[]): Imported {
  const warnings: string[] = [];
  const headed = sheets.flatMap((sheet) => {
    const header = findHeader(sheet);
    if (!header && sheet.rows.size > 0)
      warnings.push(
        `Left out: the sheet "${sheet.name}", with ${plural(sheet.rows.size, "row")} and no header that is known.`,
      );
    return header ? [{ sheet, header }] : [];
  });
  if (headed.length === 0)
    throw new Unreadable(
      'No row names the columns. Statements need "Code" and "Rule", and terms need "Term" and "Definition".',
    );
  const records = headed.flatMap(({ sheet, header }) => readSheet(sheet, header, warnings));
  const count = (type: string): number => records.filter((record) => record.type === type).length;
  return { records, counts: { statements: count("statement"), terms: count("term") }, warnings };
}
