import { lineNumberOf, wasHit, type AddLine, type LineTally } from "./line-tally";
import { incompleteReport } from "./report-fault";
import { walkXml } from "./walk-xml";

/** Groups name modules, not folders, so a path is only the package and the file. */
export async function readJacoco(xml: string, tally: LineTally): Promise<void> {
  let folder = "";
  let file: { path: string; addLine: AddLine } | null = null;

  await walkXml(xml, "report", {
    open(name, attributes) {
      if (name === "package") {
        folder = attributes.name ?? "";
      } else if (name === "sourcefile") {
        if (!attributes.name?.trim()) throw incompleteReport("a <sourcefile> has no name");
        const path = folder ? `${folder}/${attributes.name}` : attributes.name;
        file = { path, addLine: tally.forFile(path) };
      } else if (name === "line") {
        if (!file) throw incompleteReport("a <line> lies outside any <sourcefile>");
        const line = lineNumberOf(attributes.nr);
        // `ci` counts covered instructions. The DTD lets a line give only the missed ones, `mi`.
        const hit = wasHit(attributes.ci ?? (attributes.mi && "0"));
        if (line === null || hit === null) {
          throw incompleteReport(`a <line> of ${file.path.slice(-200)} has no valid nr or ci`);
        }
        file.addLine(line, hit);
      }
    },
    close(name) {
      if (name === "sourcefile") file = null;
    },
  });
}
