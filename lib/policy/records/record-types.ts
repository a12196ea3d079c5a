// The fields of each record, once: for reading a file, for the console's forms and for importing a spreadsheet.

export const recordTypes = ["statement", "term", "assembly", "framework", "control"] as const;
export type RecordType = (typeof recordTypes)[number];

export const enforcementModes = ["mandatory", "recommended", "advisory"] as const;

export interface FieldSpec {
  name: string;
  label: string;
  /** A `word` is kept in lower case, with hyphens. A `section` is Markdown below the front matter. */
  kind: "line" | "word" | "list" | "words" | "section";
  required?: boolean;
  choices?: readonly string[];
  byDefault?: string;
  /** Its items are the codes of such records. */
  refers?: RecordType;
  /** Other spellings of its key, its heading or its column. */
  also?: string[];
  hint?: string;
}

const code: FieldSpec = {
  name: "code",
  label: "Code",
  kind: "line",
  required: true,
  also: ["id", "ref", "reference", "statement id", "statement code"],
};
const title: FieldSpec = { name: "title", label: "Title", kind: "line", required: true, also: ["name"] };
const description: FieldSpec = { name: "description", label: "Description", kind: "section" };

/** The first field is the record's code, and the first section needs no heading. */
export const fieldsOf: Record<RecordType, [FieldSpec, ...FieldSpec[]]> = {
  statement: [
    { ...code, hint: "Agents cite it, so it should never change." },
    title,
    {
      name: "rule",
      label: "Rule",
      kind: "section",
      required: true,
      also: ["statement", "requirement", "text"],
    },
    { name: "reason", label: "Reason", kind: "section", also: ["rationale", "why"] },
    { name: "example", label: "Example", kind: "section", also: ["examples"] },
    {
      name: "check",
      label: "Check",
      kind: "section",
      also: ["check command", "command"],
      hint: "The command that checks it. Colophon never runs it.",
    },
    { name: "domain", label: "Domain", kind: "word", required: true },
    {
      name: "enforcement",
      label: "Enforcement",
      kind: "word",
      required: true,
      choices: enforcementModes,
      also: ["enforcement mode", "mode"],
    },
    {
      name: "maturity",
      label: "Maturity",
      kind: "word",
      byDefault: "established",
      hint: "Such as proposed, trial or established.",
    },
    {
      name: "actors",
      label: "Applies to",
      kind: "words",
      also: ["actor"],
      hint: "With none, it applies to everyone.",
    },
    { name: "required_actions", label: "Required actions", kind: "list", also: ["actions"] },
    { name: "approver", label: "Approver", kind: "line" },
    { name: "escalation", label: "Escalation", kind: "line" },
    { name: "controls", label: "Controls", kind: "list", refers: "control", also: ["control"] },
  ],
  term: [
    { name: "key", label: "Key", kind: "line", required: true, also: ["machine key", "id", "code"] },
    { ...title, label: "Term", also: ["name", "label"] },
    { name: "definition", label: "Definition", kind: "section", also: ["description", "meaning"] },
    {
      name: "type",
      label: "Type",
      kind: "word",
      byDefault: "concept",
      also: ["kind"],
      hint: "Such as concept, role, system or data.",
    },
    {
      name: "aliases",
      label: "Aliases",
      kind: "list",
      also: ["alias", "synonyms"],
      hint: "A search for one name also finds the others.",
    },
    { name: "broader", label: "Broader terms", kind: "list", refers: "term", also: ["parent"] },
    { name: "related", label: "Related terms", kind: "list", refers: "term" },
    { name: "statements", label: "Linked statements", kind: "list", refers: "statement" },
    { name: "translations", label: "Translations", kind: "list", hint: "As name@language." },
    { name: "uri", label: "URI", kind: "line", hint: "Its identity in another vocabulary." },
  ],
  assembly: [
    code,
    title,
    description,
    {
      name: "type",
      label: "Type",
      kind: "word",
      choices: ["policy", "standard", "procedure"],
      byDefault: "policy",
    },
    {
      name: "version",
      label: "Version",
      kind: "line",
      required: true,
      hint: "A new version asks each team to confirm it again.",
    },
    { name: "statements", label: "Statements", kind: "list", required: true, refers: "statement" },
  ],
  framework: [
    code,
    title,
    description,
    {
      name: "type",
      label: "Type",
      kind: "word",
      choices: ["framework", "regulation"],
      byDefault: "framework",
    },
    { name: "version", label: "Version", kind: "line" },
  ],
  control: [
    code,
    title,
    { name: "requirement", label: "Requirement", kind: "section" },
    { name: "guidance", label: "Guidance", kind: "section" },
    { name: "framework", label: "Framework", kind: "line", required: true, refers: "framework" },
    { name: "family", label: "Family", kind: "line" },
    { name: "enhances", label: "Enhances", kind: "line", refers: "control" },
  ],
};

type Texts<Name extends string> = Record<Name, string>;
type Lists<Name extends string> = Record<Name, string[]>;

/** What is not stated is empty. */
export interface ValuesOf {
  statement: Texts<
    | "code"
    | "title"
    | "rule"
    | "reason"
    | "example"
    | "check"
    | "domain"
    | "enforcement"
    | "maturity"
    | "approver"
    | "escalation"
  > &
    Lists<"actors" | "required_actions" | "controls">;
  term: Texts<"key" | "title" | "definition" | "type" | "uri"> &
    Lists<"aliases" | "broader" | "related" | "statements" | "translations">;
  assembly: Texts<"code" | "title" | "description" | "type" | "version"> & Lists<"statements">;
  framework: Texts<"code" | "title" | "description" | "type" | "version">;
  control: Texts<"code" | "title" | "requirement" | "guidance" | "framework" | "family" | "enhances">;
}

export type Values = Record<string, string | string[]>;

export const isList = ({ kind }: FieldSpec): boolean => kind === "list" || kind === "words";
export const isRecordType = (name: unknown): name is RecordType => recordTypes.some((type) => type === name);
export const codeOf = (type: RecordType, values: Values): string =>
  String(values[fieldsOf[type][0].name] ?? "");

const lettersOf = (text: string): string => text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");

/** By its name or its label before any other spelling. */
export function fieldNamed(type: RecordType, written: string): FieldSpec | undefined {
  const isIt = (spelling: string): boolean => lettersOf(spelling) === lettersOf(written);
  return (
    fieldsOf[type].find(({ name, label }) => isIt(name) || isIt(label)) ??
    fieldsOf[type].find(({ also }) => also?.some(isIt))
  );
}
