import type { RecordType, Values } from "../records/record-types";

export interface ImportedRecord {
  type: RecordType;
  /** Where in the file it is, as in "Row 7". */
  place: string;
  /** Only the fields that the file has. An existing record keeps its others. */
  values: Partial<Values>;
  /** For what neither the file nor an existing record says. */
  fallback?: Values;
  /** For its front matter. Empty: it is in force. */
  status?: string;
  /** What is wrong with how it is written. */
  fault?: string;
}

export interface Imported {
  records: ImportedRecord[];
  /** What the file held, by name. */
  counts: Record<string, number>;
  warnings: string[];
}
