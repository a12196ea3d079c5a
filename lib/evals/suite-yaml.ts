import { isMap, isScalar, LineCounter, type Node, parseDocument, stringify, visit } from "yaml";
import { caseSchema, type SuiteSpec, suiteSchema } from "./suite-format";

const FAULTS_SHOWN = 5;
/** Every other value is text as it was typed: YAML would make 4.1 of the version 4.10. */
const typedKeys = ["critical", "within", "gate", "every_hours"];
const spelledBooleans: Record<string, boolean> = { yes: true, on: true, no: false, off: false };

/** Without what copying from a chat or a web page adds: a code fence, and no-break spaces where YAML needs plain ones. */
function asTyped(text: string): string {
  return text
    .replace(/\r\n?/g, "\n")
    .replace(/^(\s*)```\w*(\n[^]*\n)```\s*$/, "$1$2")
    .replace(/^[ \u00a0-]*(\w+:\u00a0+)?/gm, (start) => start.replaceAll("\u00a0", " "));
}

/** Throws an error that gives the line of each fault. */
export function parseSuite(text: string, defaultName: string): SuiteSpec {
  const lineCounter = new LineCounter();
  const document = parseDocument(asTyped(text), {
    lineCounter,
    merge: true,
    prettyErrors: false,
  });
  const lineAt = (offset = 0): string => `line ${lineCounter.linePos(offset).line}`;
  const [broken] = document.errors;
  if (broken)
    throw new Error(
      `${lineAt(broken.pos[0])}: ${broken.message}.${broken.code === "BLOCK_AS_IMPLICIT_KEY" ? ' Put a value in quotes if it has ": " in it, or ends in a colon.' : ""}`,
    );
  if (!isMap(document.contents)) throw new Error('A suite is a YAML mapping with a list under "cases".');

  visit(document, {
    Pair(_key, pair) {
      // A key without a value says nothing.
      return isScalar(pair.value) && pair.value.source === "" && pair.value.value === null
        ? visit.REMOVE
        : undefined;
    },
    Scalar(place, scalar, parents) {
      if (place === "key" || scalar.source === undefined) return;
      const key = (parents.at(-1) as { key?: { value?: string } }).key?.value ?? "";
      scalar.value = typedKeys.includes(key)
        ? (spelledBooleans[scalar.source.toLowerCase()] ?? scalar.value)
        : scalar.source;
    },
  });
  const parsed = suiteSchema.safeParse(
    { name: defaultName, ...(document.toJS() as object) },
    {
      error: (issue) =>
        issue.code === "invalid_type" && issue.input === undefined ? "Required." : undefined,
    },
  );
  if (parsed.success) return parsed.data;

  const faults = parsed.error.issues.slice(0, FAULTS_SHOWN).map((issue) => {
    const path = [...issue.path, ...(issue.code === "unrecognized_keys" ? issue.keys.slice(0, 1) : [])];
    const nodes = path.map((_, depth) => document.getIn(path.slice(0, depth + 1), true) as Node | undefined);
    const field = issue.path.findLast((step) => typeof step === "string");
    return `${lineAt(nodes.findLast(Boolean)?.range?.[0])}: ${field ? `${field}: ` : ""}${issue.message}`;
  });
  throw new Error(faults.join("\n"));
}

/** Without what is as by default. */
function tersely(value: object, defaults: Record<string, unknown>): object {
  const differing = Object.entries(value).filter(
    ([key, own]) => JSON.stringify(own) !== JSON.stringify(defaults[key]),
  );
  return Object.fromEntries(differing);
}

export function writeSuite({ cases, ...settings }: SuiteSpec): string {
  const plain = { ...caseSchema.parse({ task: "any" }), task: undefined };
  const terse = cases.map((spec) => {
    // Parsing puts the keys in their documented order.
    const { checks, ...rest } = caseSchema.parse(spec);
    return tersely({ ...rest, checks: tersely(checks, plain.checks) }, { ...plain, checks: {} });
  });
  return stringify({ ...tersely(settings, { description: "" }), cases: terse });
}
