import type { AppError } from "@/lib/platform/errors";
import { otherFormat } from "./report-fault";

/** How to recognise a file, what to call it, and what its tool can write instead. */
type KnownFormat = readonly [pattern: RegExp, found: string, advice?: string];

const jacocoAdvice = "Upload the XML report: run `mvn jacoco:report` or Gradle's `jacocoTestReport`.";
const dotnetAdvice = "Upload Cobertura XML: choose the format `cobertura` in coverlet or dotnet-coverage.";

const binaryFormats = [
  [0, "\x01\xc0\xc0", "JaCoCo's execution data (jacoco.exec)", jacocoAdvice],
  [0, "SQLite format 3", "a database, such as coverage.py's .coverage", "Upload what `coverage xml` writes."],
  [257, "ustar\0", "a tar archive", "Upload each report in it by itself, plain or gzipped."],
  [257, "ustar  \0", "a tar archive", "Upload each report in it by itself, plain or gzipped."],
] as const;

const textFormats: KnownFormat[] = [
  [
    /<!doctype html|<html[\s>]/i,
    "an HTML page",
    "Upload the lcov, Cobertura XML or JaCoCo XML file that the same tool can write.",
  ],
  [
    /<coverage\s[^<>]*\b(?:clover|generated)=/,
    "a Clover report",
    "Upload lcov or Cobertura XML: use Jest's `lcov` reporter or PHPUnit's `--coverage-cobertura`.",
  ],
  [/<CoverageSession[\s>]/, "an OpenCover report", dotnetAdvice],
  [/<CoverageDSPriv[\s>]|<results>\s*<modules>/, "a Visual Studio coverage report", dotnetAdvice],
  [/<(?:testsuites?|test-run|TestRun)[\s>]/, "a report of test results, not of coverage"],
  [
    /^(?:mode: (?:set|count|atomic)\b|\S+\.go:\d+\.\d+,)/,
    "a Go cover profile",
    "Upload Cobertura XML: run `gocover-cobertura < cover.out > coverage.xml`.",
  ],
  [/^GROUP,PACKAGE,CLASS,/, "JaCoCo's CSV report, which has no line numbers", jacocoAdvice],
  [/^ *-: +0:Source:/, "gcov's output", "Upload what `lcov --capture` or `gcovr --cobertura` writes."],
  [
    /^[{[]/,
    "JSON",
    "Upload lcov or Cobertura XML: use the `lcov` reporter of Jest, Vitest, nyc or c8, or run `coverage xml`.",
  ],
  [/^</, "XML, but neither Cobertura nor JaCoCo"],
];

export function refuseBinaryFormat(bytes: Buffer): void {
  for (const [offset, signature, found, advice] of binaryFormats) {
    if (bytes.toString("latin1", offset, offset + signature.length) === signature) {
      throw otherFormat(found, advice);
    }
  }
}

/** Says what a text is, given its opening, when it is no report that can be read. */
export function otherTextFormat(opening: string): AppError {
  const [, found = "not a coverage report", advice] =
    textFormats.find(([pattern]) => pattern.test(opening)) ?? [];
  return otherFormat(found, advice);
}
