import { decode } from "@/lib/ingest/formats/decode";
import { Unreadable } from "@/lib/ingest/formats/unreadable";
import { withLineFeeds } from "@/lib/ingest/passages/lines";
import { isAppError } from "@/lib/platform/errors";
import { MAX_ROWS } from "../report-fields";
import type { Columns } from "./columns";
import { csvRecords } from "./csv-records";
import { fileFault, RowFault, tooManyRows } from "./faults";
import { asJson, jsonRecords } from "./json-records";
import type { FileRecord, FileRows } from "./types";

const ADVICE = "Save the rows as CSV, or upload JSON or JSON Lines.";

/** Rows copied from a chat or a wiki come in a code fence. Every line keeps its number. */
function unfenced(text: string): string {
  return text.trimStart().startsWith("```") ? text.replace(/^[ \t]*```\w*[ \t]*$/gm, "") : text;
}

async function textOf(bytes: Uint8Array): Promise<string> {
  try {
    const { text } = await decode(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength), {}, false);
    return unfenced(withLineFeeds(text));
  } catch (error) {
    throw error instanceof Unreadable ? fileFault(`${error.message} ${ADVICE}`) : error;
  }
}

/** `rowOf` gives null for a record that holds nothing to import, and throws for one that is at fault. */
export async function readRows<Row extends object>(
  bytes: Uint8Array,
  columns: Columns,
  rowOf: (record: FileRecord) => Row | null,
): Promise<FileRows<Row>> {
  const text = await textOf(bytes);
  if (!text.trim()) throw fileFault("The file is empty.");
  if (/^\s*<[!?a-z]/i.test(text)) throw fileFault(`The file is HTML or XML. ${ADVICE}`);

  const json = asJson(text);
  const { rows, problems }: FileRows<Row> = { rows: [], problems: [] };
  for (const record of json ? jsonRecords(json) : csvRecords(text, columns)) {
    try {
      if ("message" in record) throw new RowFault(record.message);
      const row = rowOf(record);
      if (row) rows.push({ ...row, line: record.line });
    } catch (error) {
      if (!(error instanceof RowFault) && !isAppError(error)) throw error;
      problems.push({ line: record.line, message: error.message });
    }
    if (rows.length + problems.length > MAX_ROWS) throw tooManyRows();
  }
  return { rows, problems };
}
