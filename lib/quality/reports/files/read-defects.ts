import { parseInput } from "@/lib/platform/input";
import { defectSchema, type DefectRow } from "../report-fields";
import { defectColumns } from "./columns";
import { fieldTexts, refuseRounded } from "./field-texts";
import { parseTarget } from "./parse-target";
import { parseTime } from "./parse-time";
import { readRows } from "./read-rows";
import type { FileRecord, FileRows } from "./types";

const kindSynonyms = new Map<string, DefectRow["kind"]>([
  ["defect", "bug"],
  ["regression", "bug"],
  ["outage", "incident"],
]);

/** pandas writes 1001.0 in a column that has gaps, which must not become a second defect beside 1001. */
function idOf(text: string): string {
  refuseRounded("id", text);
  return text.replace(/^(\d+)[.,]00?$/, "$1");
}

function defectOf(record: FileRecord, project?: string): DefectRow {
  const { commit, pull, ...fields } = fieldTexts(record, defectColumns);
  if (fields.id) fields.id = idOf(fields.id);
  if (fields.kind) fields.kind = kindSynonyms.get(fields.kind.toLowerCase()) ?? fields.kind.toLowerCase();
  if (fields.at) fields.at = parseTime(fields.at);
  return parseInput(defectSchema, { ...fields, ...parseTarget({ commit, pull }, project) });
}

/** Reads a tracker's export: CSV, JSON or JSON Lines. */
export function readDefects(bytes: Uint8Array, project?: string): Promise<FileRows<DefectRow>> {
  return readRows(bytes, defectColumns, (record) => defectOf(record, project));
}
