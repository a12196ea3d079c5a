import { setImmediate } from "node:timers/promises";
import { Parser } from "htmlparser2";
import { incompleteReport, reportFault } from "./report-fault";

export type Attributes = Partial<Record<string, string>>;

/** `parents` runs from the root to the element's own parent. */
export interface XmlVisitor {
  open(name: string, attributes: Attributes, parents: readonly string[]): void;
  /** `text` is what the element holds after its last child. */
  close?(name: string, text: string): void;
}

const SLICE_LENGTH = 1024 * 1024;
const MAX_DEPTH = 100;

/** Streams the elements, since a tree of a large report would take gigabytes. No DTD is read. */
export async function walkXml(xml: string, root: string, visitor: XmlVisitor): Promise<void> {
  const parents: string[] = [];
  let text = "";
  let rootEnd = 0;

  const parser: Parser = new Parser(
    {
      onprocessinginstruction(_name, declaration) {
        if (!declaration.includes("!ENTITY")) return;
        throw reportFault(
          "The report declares XML entities, which are not read. Upload it as its tool wrote it.",
        );
      },
      onopentag(name, attributes) {
        if (parents.length === 0 && name !== root)
          throw incompleteReport(`an element lies outside <${root}>`);
        if (parents.length === MAX_DEPTH) throw incompleteReport(`its elements nest over ${MAX_DEPTH} deep`);
        visitor.open(name, attributes, parents);
        parents.push(name);
        text = "";
      },
      ontext(piece) {
        text += piece;
      },
      onclosetag(name, isImplied) {
        // The parser forgives a missing end tag, and reports it just as it does `<line/>`.
        const isSelfClosing = xml.slice(parser.startIndex, parser.endIndex).trimEnd().endsWith("/");
        if (isImplied && !isSelfClosing) throw incompleteReport(`<${name.slice(0, 40)}> is never closed`);
        parents.pop();
        visitor.close?.(name, text);
        text = "";
        if (parents.length === 0) rootEnd = parser.endIndex;
      },
    },
    { xmlMode: true },
  );

  for (let start = 0; start < xml.length; start += SLICE_LENGTH) {
    parser.write(xml.slice(start, start + SLICE_LENGTH));
    // Lets the server answer other requests during a large report.
    await setImmediate();
  }
  if (rootEnd === 0 || parents.length > 0 || xml.includes(`<${root} `, rootEnd)) {
    throw incompleteReport(`it ends before </${root}>`);
  }
}
