import { statusStatedIn } from "@/lib/ingest/formats/front-matter/status-statement";
import type { ImportedRecord } from "./imported";

export const isStatusColumn = (title: string): boolean => /^\s*(status|state|lifecycle)\s*$/i.test(title);

/** A word that is not known is an error, since a retired rule must not go live. */
export function readStatus(cell: string): Pick<ImportedRecord, "status" | "fault"> {
  if (!cell) return {};
  if (/^(inactive|archived|expired)$/i.test(cell)) return { status: "deprecated" };
  const status = statusStatedIn(cell)?.status;
  if (status === "accepted" || /^(active|current|effective|final|in force|live|published)$/i.test(cell))
    return { status: "" };
  return status ? { status } : { fault: `The status "${cell}" is not known. Use active, draft or retired.` };
}
