import { AppError } from "@/lib/platform/errors";
import { MAX_ROWS } from "../report-fields";

/** Spoils one row. The rest of the file is still read. */
export class RowFault extends Error {
  override readonly name = "RowFault";
}

export function fileFault(message: string): AppError {
  return new AppError("invalid_input", message);
}

export function tooManyRows(): AppError {
  return fileFault(
    `The file has more than ${MAX_ROWS.toLocaleString("en")} rows. Split it into smaller files.`,
  );
}

export function quoted(value: string): string {
  return `"${value.length > 60 ? `${[...value.slice(0, 120)].slice(0, 60).join("")}…` : value}"`;
}
