import { storable } from "@/lib/ingest/formats/decode";
import { unique } from "@/lib/platform/collections";
import { findFields, type Columns } from "./columns";
import { quoted, RowFault } from "./faults";
import type { FileRecord } from "./types";

export type FieldTexts = Partial<Record<string, string>>;

/** What people and databases put in a cell that has no value. */
const placeholder = /^(?:[-–—]+|#?n\/a|na|nan|none|null|\\N)$/i;

/** Undoes what keeps a spreadsheet from reading a cell as a formula or a number. */
function unguarded(text: string, isProse: boolean): string {
  const inFormula = /^="([^"]*)"$/.exec(text)?.[1];
  return inFormula ?? text.replace(isProse ? /^'(?=[\s\p{Cf}]*[=+\-@＝＋－＠])/u : /^'(?!.*'$)/, "");
}

function textOf(field: string, value: unknown): string {
  if (value === null || value === undefined) return "";
  if (typeof value !== "string" && !Number.isSafeInteger(value)) {
    throw new RowFault(`${field}: Give text or a whole number.`);
  }
  const isProse = field === "title";
  const text = unguarded(storable(String(value)).trim(), isProse).trim();
  if (isProse) return text;
  // Copied text can hold characters that do not show, and East Asian keyboards type wide digits.
  const visible = text
    .replace(/(?!(?<=\P{ASCII})\u200d)\p{Cf}/gu, "")
    .normalize("NFKC")
    .trim();
  return placeholder.test(visible) ? "" : visible;
}

/** The text of each field that has a value, under the field's own name. */
export function fieldTexts({ entries }: FileRecord, columns: Columns): FieldTexts {
  const texts: FieldTexts = {};
  for (const [field, positions] of findFields(
    entries.map(([name]) => name),
    columns,
  )) {
    const [text, rival] = unique(positions.map((at) => textOf(field, entries[at]?.[1]))).filter(Boolean);
    if (text && rival) {
      throw new RowFault(`${field}: Two columns give ${quoted(text)} and ${quoted(rival)}. Keep one.`);
    }
    if (text) texts[field] = text;
  }
  return texts;
}

/** A spreadsheet reads a hash such as 123e456, or a long id, as a number, and saves only its first digits. */
export function refuseRounded(field: string, text: string): void {
  if (!/^\d(?:[.,]\d+)?E\+\d+$/i.test(text)) return;
  throw new RowFault(
    `${field}: A spreadsheet turned this into the number ${quoted(text)}, which may have lost digits. ` +
      "Format the column as text, and enter it again.",
  );
}
