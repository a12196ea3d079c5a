/** Offsets in a text, the end excluded. */
export interface Span {
  start: number;
  end: number;
}

/** Something that a check met, on a line counted from 1. */
export interface Sighting {
  line: number;
  /** What it is, as in "a GitHub token". */
  kind: string;
  /** What it says. It may hold a secret, until a finding is made of it. */
  words?: string;
}

export interface Cleaned {
  text: string;
  sightings: Sighting[];
}

export function spanOf(match: RegExpExecArray): Span {
  return { start: match.index, end: match.index + match[0].length };
}

/** In order, with those that overlap joined. Of two that start together, the earlier in the list names both. */
export function merged<T extends Span>(spans: T[]): T[] {
  const joined: T[] = [];
  for (const span of spans.toSorted((a, b) => a.start - b.start)) {
    const last = joined.at(-1);
    if (last && span.start < last.end) last.end = Math.max(last.end, span.end);
    else joined.push({ ...span });
  }
  return joined;
}

/** Gives the line of each offset. Offsets must be asked for in ascending order. */
export function lineCounter(text: string): (offset: number) => number {
  const breaks = /\r\n?|\n/g;
  let line = 1;
  let next = breaks.exec(text);
  return (offset) => {
    for (; next && next.index < offset; next = breaks.exec(text)) line++;
    return line;
  };
}

/** Replaces spans that are in order. Their line breaks stay, with the margin of a quote or list item. */
export function replaceSpans<T extends Span>(text: string, spans: T[], by: (span: T) => string): string {
  let kept = "";
  let from = 0;
  for (const span of spans) {
    const breaks = text.slice(span.start, span.end).match(/[\r\n][ \t>]*/g) ?? [];
    kept += text.slice(from, span.start) + by(span) + breaks.join("");
    from = span.end;
  }
  return kept + text.slice(from);
}
