import type { Span } from "./spans";

// Invisible characters, the backslash of an escape, and a terminal's colour codes. An escaped bar keeps
// its backslash, which tells it from the edge of a table's cell.
const noise = new RegExp(
  String.raw`\p{Default_Ignorable_Code_Point}+|\\(?=[!-/:-@[\]-\x60{}~])|\x1b\[[\d;]{0,30}[mK]`,
  "gu",
);

/** A text without what could split a word unseen, so that `ghp\_…` is matched as `ghp_…`. */
export class PlainView {
  readonly text: string;
  /** For each cut, its offset in the view and how much was cut up to and including it. */
  private readonly cuts: { at: number; total: number }[] = [];

  constructor(written: string) {
    let total = 0;
    this.text = written.replace(noise, (cut: string, offset: number) => {
      this.cuts.push({ at: offset - total, total: (total += cut.length) });
      return "";
    });
  }

  /** Where a span of the view lies in the text as written. */
  asWritten<T extends Span>(span: T): T {
    return { ...span, start: this.offsetOf(span.start), end: this.offsetOf(span.end - 1) + 1 };
  }

  private offsetOf(offset: number): number {
    let low = 0;
    let high = this.cuts.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if ((this.cuts[middle]?.at ?? 0) <= offset) low = middle + 1;
      else high = middle;
    }
    return offset + (this.cuts[low - 1]?.total ?? 0);
  }
}
