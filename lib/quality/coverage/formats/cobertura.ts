import { isAbsolutePath, normalizePath } from "../normalize-path";
import { lineNumberOf, wasHit, type LineTally } from "./line-tally";
import { incompleteReport } from "./report-fault";
import { walkXml, type Attributes } from "./walk-xml";

interface ReportedClass {
  path: string;
  /** Null until the class shows a list of its own. */
  lines: Attributes[] | null;
  methodLines: Attributes[];
}

/** With several sources, a report does not say which of them holds a file. */
function pathOf(filename: string, sources: Set<string>): string {
  const path = normalizePath(filename);
  const [source] = sources;
  return sources.size === 1 && !isAbsolutePath(path) ? `${source}/${path}` : path;
}

function tallyClass({ path, lines, methodLines }: ReportedClass, tally: LineTally): void {
  const addLine = tally.forFile(path);
  // Methods repeat their class's lines, and istanbul adds their headings, which are not statements.
  for (const { number, hits } of lines ?? methodLines) {
    const line = lineNumberOf(number);
    const hit = wasHit(hits);
    if (line === null || hit === null) {
      throw incompleteReport(`a <line> of ${path.slice(-200)} has no valid number or hits`);
    }
    addLine(line, hit);
  }
}

export async function readCobertura(xml: string, tally: LineTally): Promise<void> {
  const sources = new Set<string>();
  let current: ReportedClass | null = null;

  await walkXml(xml, "coverage", {
    open(name, attributes, parents) {
      if (name === "coverage") {
        sources.clear();
      } else if (name === "class") {
        if (current) throw incompleteReport("a <class> lies inside another");
        if (!attributes.filename?.trim()) throw incompleteReport("a <class> has no filename");
        current = { path: pathOf(attributes.filename, sources), lines: null, methodLines: [] };
      } else if (name === "lines" && current && parents.at(-1) === "class") {
        current.lines ??= [];
      } else if (name === "line") {
        if (!current) throw incompleteReport("a <line> lies outside any <class>");
        if (parents.includes("method")) current.methodLines.push(attributes);
        else (current.lines ??= []).push(attributes);
      }
    },
    close(name, text) {
      // scoverage lists its own command-line flag as a source.
      if (name === "source" && text.trim() !== "--source")
        sources.add(normalizePath(`${text.trim() || "."}/`));
      if (name === "class" && current) {
        tallyClass(current, tally);
        current = null;
      }
    },
  });
}
