import type { Conversion } from "../conversion";
import { converted } from "../converted";
import { gridBlocks } from "../grid";
import { escapeInline } from "../markup";
import { writeBlocks, type FlatBlock } from "../write-blocks";
import { formatNumber, numberFormats } from "./cell-formats";
import { OfficePackage, targetsOf } from "./office-package";
import { childAt, childrenOf, eachElement, findAll, isTrue, textIn, type XmlElement } from "./xml";

interface Workbook {
  strings: string[];
  formats: string[];
  dateSystem: 1900 | 1904;
  hiddenText: string[];
  uncalculatedCells: number;
}

/** Leaves out the phonetic guides of Japanese text, and reads escapes such as `_x000D_`. */
function stringOf(item: XmlElement | undefined): string {
  return findAll(item, "t", "rPh")
    .map((node) => (node.name === "t" ? textIn(node) : ""))
    .join("")
    .replace(/_x([\dA-F]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
}

function cellText(cell: XmlElement, workbook: Workbook): string {
  const { t: type = "n", s: style = "0" } = cell.attributes;
  const value = textIn(childAt(cell, "v"));
  if (type === "inlineStr") return stringOf(childAt(cell, "is"));
  if (value === "") {
    const formula = type === "str" ? "" : textIn(childAt(cell, "f"));
    if (formula) workbook.uncalculatedCells++;
    return formula && `=${formula}`;
  }
  if (type === "s") return workbook.strings[Number(value)] ?? "";
  if (type === "b") return isTrue(value) ? "TRUE" : "FALSE";
  if (type !== "n" || !Number.isFinite(Number(value))) return value;
  return formatNumber(Number(value), workbook.formats[Number(style)] ?? "", workbook.dateSystem);
}

/** "C7" is column 2 of row 7. */
function addressOf(reference: string): { column: number; row: number } {
  const [, letters = "", row] = /^([A-Z]{1,3})(\d*)/.exec(reference) ?? [];
  const column = [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1;
  return { column, row: Number(row) };
}

/** A cell that is merged down several rows is repeated in each, so that a row can be read on its own. */
function repeatMerged(xml: string, rows: Map<number, string[]>): void {
  for (const { attributes } of eachElement(xml, "mergeCell")) {
    const [first, last] = (attributes.ref ?? "").split(":").map(addressOf);
    const text = first && rows.get(first.row)?.[first.column];
    if (!text || !last) continue;
    for (let number = first.row + 1; number <= last.row; number++) {
      const cells = rows.get(number);
      if (!cells) break;
      cells[first.column] = text;
    }
  }
}

function readSheet(xml: string, workbook: Workbook): Map<number, string[]> {
  const hiddenColumns = [...eachElement(xml, "col")]
    .map(({ attributes }) => attributes)
    .filter(({ hidden }) => isTrue(hidden));
  // Rows that a filter hides are a view that someone left on, and no secret.
  const isFiltered = /<(?:\w+:)?filterColumn\b/.test(xml);
  const rows = new Map<number, string[]>();
  const hidden: string[] = [];
  let number = 0;
  for (const row of eachElement(xml, "row")) {
    number = Number(row.attributes.r ?? number + 1);
    const isHidden = isTrue(row.attributes.hidden) && !isFiltered && !row.attributes.outlineLevel;
    const cells: string[] = [];
    let column = -1;
    for (const cell of childrenOf(row, "c")) {
      column = cell.attributes.r ? addressOf(cell.attributes.r).column : column + 1;
      const text = cellText(cell, workbook).trim();
      if (text === "") continue;
      if (isHidden || hiddenColumns.some(({ min, max }) => column + 1 >= Number(min) && column < Number(max)))
        hidden.push(text);
      else cells[column] = text;
    }
    if (cells.length === 0) continue;
    rows.set(number, cells);
  }
  workbook.hiddenText.push(hidden.join(" "));
  repeatMerged(xml, rows);
  return rows;
}

interface OpenWorkbook extends Workbook {
  file: OfficePackage;
  /** The visible ones. Their rows are by number, without the empty ones. */
  sheets: { name: string; rows: Map<number, string[]> }[];
}

/** With the values that its formulas had when it was saved. */
export async function readWorkbook(bytes: Buffer): Promise<OpenWorkbook> {
  const file = await OfficePackage.open(bytes, "xlsx");
  const { path, root } = await file.mainPart("workbook", "an Excel workbook");
  const parts = await file.relationships(path);
  const [stringsPath = ""] = targetsOf(parts, "sharedStrings");
  const workbook: Workbook = {
    strings: file.has(stringsPath)
      ? Array.from(eachElement(await file.text(stringsPath), "si"), stringOf)
      : [],
    formats: numberFormats(await file.optionalXml(targetsOf(parts, "styles")[0])),
    dateSystem: isTrue(childAt(root, "workbookPr")?.attributes.date1904) ? 1904 : 1900,
    hiddenText: [],
    uncalculatedCells: 0,
  };

  const sheets: OpenWorkbook["sheets"] = [];
  for (const { attributes } of childrenOf(childAt(root, "sheets"))) {
    const { name = "", state = "visible" } = attributes;
    const rows = readSheet(await file.text(parts.get(attributes["r:id"] ?? "")?.target ?? name), workbook);
    if (state !== "visible") workbook.hiddenText.push([...rows.values()].flat().join(" "));
    else if (rows.size > 0) sheets.push({ name, rows });
  }
  return { ...workbook, file, sheets };
}

/** Converts a workbook, a section to a sheet. */
export async function convertXlsx(bytes: Buffer): Promise<Conversion> {
  const { file, sheets, ...workbook } = await readWorkbook(bytes);
  const blocks = sheets.flatMap(({ name, rows }): FlatBlock[] => {
    const grid = [...rows].flatMap(([number, cells]) => (rows.has(number - 1) ? [cells] : [[], cells]));
    return [{ kind: "heading", level: 2, text: escapeInline(name) }, ...gridBlocks(grid)];
  });
  const warnings =
    workbook.uncalculatedCells > 0
      ? [
          "Some formulas were saved without a value, and are shown as written. Open the file and save it again.",
        ]
      : [];
  return converted(writeBlocks(blocks), {
    ...(await file.metadata()),
    hiddenText: workbook.hiddenText,
    warnings,
  });
}
