import { faultsOf } from "@/lib/evals/describe-case";
import type { RunView } from "@/lib/evals/runs/view-runs";

/** XML 1.0 has no way to write most control characters. */
const escaped = (text: string): string =>
  text
    .replace(/[^\P{Cc}\n\t]|[\ufffe\uffff]/gu, "")
    .replace(/[<>&"\n]/g, (character) => `&#${character.charCodeAt(0)};`);

function suiteXml({ suite, figures, cases, model, prompt }: RunView): string[] {
  const properties = Object.entries({ ...figures, model, prompt }).flatMap(([name, value]) =>
    value === null ? [] : `      <property name="${name}" value="${escaped(String(value))}"/>`,
  );
  const tests = cases.map((each) => {
    const opening = `    <testcase classname="${escaped(suite)}" name="${escaped(each.name)}" time="${each.answer?.seconds ?? 0}"`;
    if (each.passed) return `${opening}/>`;
    const faults = faultsOf(each);
    const type = each.retrieval.leaks.length > 0 ? "leak" : (each.answer?.blame ?? "retrieval");
    return `${opening}>\n      <failure type="${type}" message="${escaped(faults[0] ?? "")}">${escaped(faults.join("\n"))}</failure>\n    </testcase>`;
  });
  const counts = `tests="${figures.cases}" failures="${figures.cases - figures.passed}" errors="0"`;
  return [
    `  <testsuite name="${escaped(suite)}" ${counts}>`,
    "    <properties>",
    ...properties,
    "    </properties>",
    ...tests,
    "  </testsuite>",
  ];
}

export function junitOf(runs: RunView[]): string {
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    "<testsuites>",
    ...runs.flatMap(suiteXml),
    "</testsuites>",
    "",
  ].join("\n");
}
