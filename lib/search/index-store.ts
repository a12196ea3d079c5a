import { randomBytes } from "node:crypto";
import { type Connection, connect, Index, type Table } from "@lancedb/lancedb";
import { Field, FixedSizeList, Float32, Int32, List, Schema, Utf8 } from "apache-arrow";
import { settings } from "@/lib/platform/settings";
import { singleton } from "@/lib/platform/singleton";
import { stopWords } from "./terms";

/** One passage, beside its `text` or its `vector`. Rows are only appended and, once nothing serves them, deleted. */
export type IndexRow = {
  revision_id: string;
  ordinal: number;
  version_id: string;
  access_class: string;
  path: string;
  facets: string[];
};

/** Ends a keyword table's name. Raise it when the columns or the terms change, and each table is rebuilt. */
const KEYWORD_FORMAT = "k2";

const rowFields = [
  ...["revision_id", "version_id", "access_class", "path"].map((name) => new Field(name, new Utf8(), false)),
  new Field("ordinal", new Int32(), false),
  new Field("facets", new List(new Field("item", new Utf8(), true)), true),
];

// An interval of 0 checks for a newer version on each read, so another process's append is seen at once.
const connection = singleton("index", (): Promise<Connection> =>
  connect(settings().index, { readConsistencyInterval: 0 }),
);
const openTables = singleton("index-tables", () => new Map<string, Table>());

export async function openTable(name: string): Promise<Table> {
  const table = openTables().get(name) ?? (await (await connection()).openTable(name));
  openTables().set(name, table);
  return table;
}

export function forgetTable(name: string): void {
  openTables().delete(name);
}

/** Each build gets a new name, so that no process keeps reading a handle on a table that was replaced. */
async function createTable(workspaceId: string, format: string, content: Field): Promise<Table> {
  const name = `${workspaceId}_${randomBytes(4).toString("hex")}_${format}`;
  return (await connection()).createEmptyTable(name, new Schema([...rowFields, content]));
}

export function createKeywordTable(workspaceId: string): Promise<Table> {
  return createTable(workspaceId, KEYWORD_FORMAT, new Field("text", new Utf8(), false));
}

export function createVectorTable(workspaceId: string, dimensions: number): Promise<Table> {
  const type = new FixedSizeList(dimensions, new Field("item", new Float32(), true));
  return createTable(workspaceId, "v", new Field("vector", type, true));
}

export const hasCurrentFormat = (keywordTable: string): boolean =>
  keywordTable.endsWith(`_${KEYWORD_FORMAT}`);

export async function buildKeywordIndexes(table: Table): Promise<void> {
  await table.createIndex("text", {
    config: Index.fts({ stem: true, removeStopWords: true, customStopWords: stopWords, withPosition: false }),
  });
  await buildFilterIndexes(table);
}

export async function buildFilterIndexes(table: Table): Promise<void> {
  await table.createIndex("revision_id", { config: Index.btree() });
  await table.createIndex("facets", { config: Index.labelList() });
  for (const column of ["version_id", "access_class"])
    await table.createIndex(column, { config: Index.bitmap() });
}

export async function listTables(): Promise<{ name: string; workspaceId: string }[]> {
  const names = await (await connection()).tableNames();
  return names.flatMap((name) => {
    const workspaceId = /^([\da-f-]{36})_[\da-f]{8}(_\w+)?$/.exec(name)?.[1];
    return workspaceId ? [{ name, workspaceId }] : [];
  });
}

export async function dropTable(name: string): Promise<void> {
  forgetTable(name);
  await (await connection()).dropTable(name);
}

const quoted = (value: string): string => `'${value.replaceAll("'", "''")}'`;

export function isOneOf(column: keyof IndexRow, values: readonly string[]): string {
  return `${column} IN (${values.map(quoted).join(", ")})`;
}

export function hasAnyFacet(facets: string[]): string {
  return `array_has_any(facets, [${facets.map(quoted).join(", ")}])`;
}

/** A range, not LIKE, so that no character of a path is special. "0" is the character after "/". */
export function isUnderAny(prefixes: string[]): string {
  const folders = prefixes.map(
    (prefix) => `(path >= ${quoted(`${prefix}/`)} AND path < ${quoted(`${prefix}0`)})`,
  );
  return `(${[isOneOf("path", prefixes), ...folders].join(" OR ")})`;
}
