import { detectDelimiter, readRows, splitSeparatorLine } from "@/lib/ingest/formats/csv";
import { decode, storable } from "@/lib/ingest/formats/decode";
import { readWorkbook } from "@/lib/ingest/formats/office/convert-xlsx";
import { Unreadable } from "@/lib/ingest/formats/unreadable";
import { withLineFeeds } from "@/lib/ingest/passages/lines";
import { messageOf } from "@/lib/platform/errors";
import type { Imported } from "./imported";
import { readOscal } from "./read-oscal";
import { readSheets } from "./read-sheets";
import { readSkos } from "./read-skos";

export interface ImportOptions {
  name: string;
  framework?: string;
  language?: string;
  encoding?: string;
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new Unreadable(`It is not valid JSON. ${messageOf(error).slice(0, 200)}`);
  }
}

function readCsv(source: string, name: string): Imported {
  const { named, text, lineCount } = splitSeparatorLine(withLineFeeds(source));
  const rows = readRows(text, named ?? detectDelimiter(text, name), lineCount);
  return readSheets([
    {
      rows: new Map(
        rows.flatMap((cells, index) => (cells.some((cell) => cell.trim()) ? [[index + 1, cells]] : [])),
      ),
    },
  ]);
}

async function readXlsx(bytes: Buffer): Promise<Imported> {
  const { sheets, hiddenText, uncalculatedCells } = await readWorkbook(bytes);
  if (uncalculatedCells > 0)
    throw new Unreadable("Some formulas were saved without a value. Open the file and save it again.");
  const imported = readSheets(
    sheets.map(({ name, rows }) => ({
      name,
      rows: new Map([...rows].map(([row, cells]) => [row, Array.from(cells, (cell = "") => storable(cell))])),
    })),
  );
  if (hiddenText.join("").trim()) imported.warnings.push("Left out: hidden rows, columns or sheets.");
  return imported;
}

/** Throws an `Unreadable` that names the cause. */
export async function readImport(
  bytes: Buffer,
  { name, framework, language, encoding }: ImportOptions,
): Promise<Imported> {
  const extension = /\.(\w+)$/.exec(name)?.[1]?.toLowerCase() ?? "";
  if (bytes.length === 0) throw new Unreadable("It is empty.");
  if (extension === "xlsx") return readXlsx(bytes);
  const readText = {
    json: (text: string) => readOscal(parseJson(text), framework),
    ttl: (text: string) => readSkos(text, language),
    csv: (text: string) => readCsv(text, name),
  }[{ nt: "ttl", tsv: "csv", txt: "csv" }[extension] ?? extension];
  if (!readText)
    throw new Unreadable(
      "Import an OSCAL catalog as .json, a SKOS glossary as .ttl or .nt, or a spreadsheet as .csv or .xlsx.",
    );
  const { text, warnings } = await decode(bytes, { encoding }, false);
  const imported = readText(storable(text));
  return { ...imported, warnings: [...warnings, ...imported.warnings] };
}
