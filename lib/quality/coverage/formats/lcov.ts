import { setImmediate } from "node:timers/promises";
import { endOfLine, withLineFeeds } from "@/lib/ingest/passages/lines";
import { lineNumberOf, wasHit, type AddLine, type LineTally } from "./line-tally";
import { incompleteReport } from "./report-fault";

const LINES_BETWEEN_PAUSES = 50_000;
const RECORD_END = "end_of_record";

export function isLcov(opening: string): boolean {
  return /^[ \t]*(?:TN|SF|KF):/m.test(opening);
}

export async function readLcov(source: string, tally: LineTally): Promise<void> {
  const text = withLineFeeds(source);
  let record: { start: number; addLine: AddLine } | null = null;

  for (let offset = 0, position = 1; offset < text.length; position++) {
    // Lets the server answer other requests during a large report.
    if (position % LINES_BETWEEN_PAUSES === 0) await setImmediate();
    const end = endOfLine(text, offset);
    let line = text.slice(offset, end).trim();
    offset = end + 1;

    if (line.startsWith(RECORD_END)) {
      record = null;
      // `cat` joins two reports on one line when the first has no final line feed.
      line = line.slice(RECORD_END.length).trim();
    }
    if (line.startsWith("DA:")) {
      const [number, count] = line.slice(3).split(",", 2);
      const lineNumber = lineNumberOf(number);
      const hit = wasHit(count);
      if (!record) throw incompleteReport(`line ${position} has no SF: line above it to name its file`);
      if (lineNumber === null || hit === null)
        throw incompleteReport(`line ${position} is not DA:<line>,<hits>`);
      record.addLine(lineNumber, hit);
    } else if (/^[SK]F:/.test(line)) {
      if (record) break;
      if (line.length === 3) throw incompleteReport(`line ${position} names no file`);
      record = { start: position, addLine: tally.forFile(line.slice(3)) };
    } else if (!/^(?:$|#|[A-Z]{2,8}:)/.test(line)) {
      throw incompleteReport(`line ${position} is not lcov`);
    }
  }
  if (record) throw incompleteReport(`the record that starts on line ${record.start} has no ${RECORD_END}`);
}
