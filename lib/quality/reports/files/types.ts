export interface RowProblem {
  /** Where the row starts in the file, from 1. */
  line: number;
  message: string;
}

export interface FileRows<Row> {
  rows: (Row & { line: number })[];
  problems: RowProblem[];
}

/** A row of a table or a JSON object, before its fields are understood. */
export interface FileRecord {
  line: number;
  /** Names and values. A table can have two columns of one name. */
  entries: [name: string, value: unknown][];
}
