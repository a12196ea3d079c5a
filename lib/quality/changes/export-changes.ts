import type { Caller } from "@/lib/access/principal";
import { recordEvent } from "@/lib/audit/record-event";
import { inBatches } from "@/lib/platform/collections";
import { type Cell, CSV_BOM, csvRows } from "@/lib/platform/csv";
import { downloadResponse } from "@/lib/platform/download";
import { type ChangeFilter, type ChangeRow, findChanges, rowsOf } from "./list-changes";

const ROWS_A_BATCH = 2000;

const columns: (keyof ChangeRow)[] = [
  ...([
    "repository",
    "sha",
    "at",
    "title",
    "number",
    "class",
    "tools",
    "corrected",
    "services",
    "teams",
  ] as const),
  ...([
    "size",
    "role",
    "is_fix",
    "reverted_by",
    "fixed_by",
    "reported_defects",
    "review",
    "merge_seconds",
  ] as const),
  "coverage_delta",
];

function cellOf(value: ChangeRow[keyof ChangeRow]): Cell {
  if (value instanceof Date) return value.toISOString();
  return Array.isArray(value) ? value.join(", ") : value;
}

export async function exportChanges(
  caller: Caller,
  filter: ChangeFilter,
  format: "csv" | "json",
): Promise<Response> {
  const { scope, ids } = await findChanges(caller.principal, filter);
  const details = { arguments: { ...filter, format } };
  await recordEvent(caller, { kind: "export", action: "changes.export", outcome: "allowed", details });

  async function* csv(): AsyncGenerator<string> {
    yield CSV_BOM + csvRows([columns]);
    for (const some of inBatches(ids, ROWS_A_BATCH))
      yield csvRows((await rowsOf(scope, some)).map((row) => columns.map((column) => cellOf(row[column]))));
  }

  async function* json(): AsyncGenerator<string> {
    let count = 0;
    yield "[";
    for (const some of inBatches(ids, ROWS_A_BATCH))
      yield (await rowsOf(scope, some))
        .map((row) => `${count++ > 0 ? "," : ""}\n${JSON.stringify(row)}`)
        .join("");
    yield "\n]\n";
  }

  const name = `colophon-changes-${caller.principal.workspace.slug}.${format}`;
  return format === "csv"
    ? downloadResponse(name, "text/csv", csv())
    : downloadResponse(name, "application/json", json());
}
