import { Parser } from "htmlparser2";
import type { CoverageReport } from "../types";
import { readCobertura } from "./cobertura";
import { readJacoco } from "./jacoco";
import { isLcov, readLcov } from "./lcov";
import { LineTally } from "./line-tally";
import { otherTextFormat } from "./other-formats";
import { incompleteReport, otherFormat, reportFault } from "./report-fault";
import { reportText } from "./report-text";

type Format = CoverageReport["format"];

const OPENING_LENGTH = 16 * 1024;

const readers = { lcov: readLcov, cobertura: readCobertura, jacoco: readJacoco };

const testsAdvice = "Check that the tests ran with coverage on, and that its filters include your sources.";
const emptyAdvice: Record<Format, string> = {
  lcov: testsAdvice,
  cobertura: testsAdvice,
  jacoco: "Check that JaCoCo found the classes, and that they were compiled with debug information.",
};

/** The names of the root and of the elements that follow it. */
function elementsOf(opening: string): string[] {
  const names: string[] = [];
  new Parser({ onopentagname: (name) => names.push(name) }, { xmlMode: true }).write(opening);
  return names;
}

function formatOf(opening: string): Format {
  if (!opening.startsWith("<")) {
    if (isLcov(opening)) return "lcov";
    throw otherTextFormat(opening);
  }
  const [root, child] = elementsOf(opening);
  if (!root) throw incompleteReport("its XML has no root element");
  // Clover and SonarQube use the same root as Cobertura.
  if (root === "coverage" && child !== "project" && child !== "file") return "cobertura";
  if (root === "report" && (!child || ["sessioninfo", "group", "package", "counter"].includes(child))) {
    return "jacoco";
  }
  throw otherTextFormat(opening);
}

/** Reads a whole report, whose format shows in its content, or throws an error that says what to upload. */
export async function readCoverage(bytes: Uint8Array): Promise<CoverageReport> {
  const text = await reportText(bytes);
  const opening = text.trimStart().slice(0, OPENING_LENGTH);
  if (!opening) throw otherFormat("empty", testsAdvice);

  const format = formatOf(opening);
  const tally = new LineTally();
  await readers[format](text, tally);
  if (tally.files.size === 0) throw reportFault(`The report lists no lines. ${emptyAdvice[format]}`);
  return { format, files: tally.files };
}
