import { normalizePath } from "../normalize-path";
import type { LineCoverage } from "../types";
import { reportFault } from "./report-fault";

/** Bounds the memory that one report takes. */
const MAX_LINES = 10_000_000;
const MAX_LINE_NUMBER = 2 ** 31 - 1;

/** Null unless the text is a whole number. Tools give 0 or -1 for code that the compiler made. */
export function lineNumberOf(text: string | undefined): number | null {
  return /^\s*-?\d+\s*$/.test(text ?? "") && Number(text) <= MAX_LINE_NUMBER ? Number(text) : null;
}

/** Null unless the text is a number. Counts can be fractions, or too large for any integer type. */
export function wasHit(count: string | undefined): boolean | null {
  const hits = count?.trim() ? Number(count) : NaN;
  return Number.isNaN(hits) ? null : hits > 0;
}

export type AddLine = (line: number, hit: boolean) => void;

/** Merges what a report says of each file, which it may list once for each test or class. */
export class LineTally {
  readonly files = new Map<string, LineCoverage>();
  private lineCount = 0;

  /** A file is listed from its first line on, so one without lines is left out. */
  forFile(reportedPath: string): AddLine {
    const path = normalizePath(reportedPath);
    return (line, hit) => {
      if (line < 1) return;
      let lines = this.files.get(path);
      if (!lines) this.files.set(path, (lines = new Map()));
      const earlier = lines.get(line);
      if (earlier === undefined && ++this.lineCount > MAX_LINES) {
        throw reportFault(
          "The report covers over 10,000,000 lines. Upload a report for each package instead.",
        );
      }
      lines.set(line, earlier || hit);
    };
  }
}
