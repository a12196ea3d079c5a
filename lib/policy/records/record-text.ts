// A record is Markdown: short fields in its front matter, and long ones as sections, where search finds them.
import { Document, isMap, isScalar, isSeq, LineCounter, type Node, parseDocument, type Scalar } from "yaml";
import { faultsInValues, tidyValue, tidyValues } from "./field-values";
import { codeOf, fieldNamed, type FieldSpec, fieldsOf, type RecordType, type Values } from "./record-types";

export interface Fault {
  line: number;
  message: string;
}

export interface ReadRecord {
  values: Values;
  /** By a field's name, and by `name item` for an item of a list. */
  lines: Record<string, number>;
  faults: Fault[];
}

function split(text: string): { yaml: string; body: string; yamlLine: number } {
  const plain = text.replace(/^\ufeff/, "").replace(/\r\n?/g, "\n");
  const [whole = "", opening = "", yaml = ""] =
    /^(\s*---[^\n]*\n)([^]*?\n)(?:---|\.\.\.)[^\S\n]*(?:\n|$)/.exec(plain) ?? [];
  // No-break spaces come with text that was copied from a web page.
  const spaced = yaml.replace(/^[ \u00a0-]*(\w+:\u00a0+)?/gm, (start) => start.replaceAll("\u00a0", " "));
  return { yaml: spaced, body: plain.slice(whole.length), yamlLine: opening.split("\n").length };
}

/** Every value is text as it was typed: YAML's own types would make 1.1 of the version 1.10. */
const parseYaml = (yaml: string, lineCounter?: LineCounter): Document =>
  parseDocument(yaml, { schema: "failsafe", lineCounter, prettyErrors: false });

const sectionFields = (type: RecordType): FieldSpec[] =>
  fieldsOf[type].filter(({ kind }) => kind === "section");

/** Only the headings of the type's own sections part the text, so any other stays in the section above it. */
function readSections(
  type: RecordType,
  body: string,
): { sections: Record<string, string>; heading?: string } {
  const sections: Record<string, string[]> = {};
  let [current, fence, heading]: [string, string, string | undefined] = [
    sectionFields(type)[0]?.name ?? "",
    "",
    undefined,
  ];
  let isAtStart = true;
  for (const line of body.split("\n")) {
    const [, marks = ""] = /^\s*(`{3,}|~{3,})/.exec(line) ?? [];
    if (marks && (!fence || (marks.startsWith(fence) && line.trim() === marks))) fence = fence ? "" : marks;
    const [, level, words = ""] = (!fence && /^(#{1,2})\s+(.+)$/.exec(line)) || [];
    const field = level === "##" ? fieldNamed(type, words) : undefined;
    if (level === "#" && isAtStart) heading = words.replace(/\s+/g, " ").trim();
    else if (field?.kind === "section") current = field.name;
    else (sections[current] ??= []).push(line);
    isAtStart &&= line.trim() === "";
  }
  return {
    heading,
    sections: Object.fromEntries(Object.entries(sections).map(([name, lines]) => [name, lines.join("\n")])),
  };
}

function withoutFence(text: string): string {
  const [, marks = "```", inner] = /^\s*(`{3,}|~{3,})[^\n]*\n([^]*)\n\1\s*$/.exec(text) ?? [];
  return inner !== undefined && !inner.includes(marks) ? inner : text.trim().replace(/^`([^`\n]+)`$/, "$1");
}

const textOf = (node: unknown): string | null =>
  node === null ? "" : isScalar(node) ? String((node as Scalar).value ?? "") : null;

export function readRecord(type: RecordType, text: string): ReadRecord {
  const { yaml, body, yamlLine } = split(text);
  const counter = new LineCounter();
  const document = parseYaml(yaml, counter);
  const lineAt = (offset = 0): number => yamlLine + counter.linePos(offset).line - 1;
  const faults: Fault[] = document.errors
    .slice(0, 1)
    .map(({ pos, message }) => ({ line: lineAt(pos[0]), message: `${message}.` }));
  const [written, lines]: [Partial<Values>, ReadRecord["lines"]] = [{}, {}];

  for (const { key, value } of isMap(document.contents) ? document.contents.items : []) {
    const field = fieldNamed(type, textOf(key) ?? "");
    // A key of the site generator's, such as `id`, gives way to the field's own name.
    if (!field || (field.name in written && textOf(key) !== field.name)) continue;
    const line = (lines[field.name] = lineAt((key as Node).range?.[0]));
    const nodes = isSeq(value) ? value.items : [value];
    const items = nodes.map(textOf).filter((item) => item !== null);
    if (items.length < nodes.length)
      faults.push({
        line,
        message: `"${field.name}" takes text or a list of texts. Put text with ": " in quotes.`,
      });
    written[field.name] = isSeq(value) ? items : items[0];
    if (isSeq(value))
      for (const node of nodes)
        lines[`${field.name} ${textOf(node)?.trim()}`] = lineAt((node as Node).range?.[0]);
  }

  const { sections, heading } = readSections(type, body);
  for (const [name, section] of Object.entries(sections))
    if (section.trim())
      written[name] = [
        written[name] ?? [],
        name === "check" ? withoutFence(section) : section.replace(/^\s*\n/, ""),
      ]
        .flat()
        .join("\n\n");
  const code = codeOf(type, written as Values).trim();
  written.title ||= heading?.startsWith(`${code}: `) ? heading.slice(code.length + 2) : heading;
  const values = tidyValues(type, written);
  if (document.errors.length > 0) return { values, lines, faults };
  const own = faultsInValues(type, values).map(({ field, message }) => ({
    line: lines[field] ?? yamlLine,
    message: `"${field}" ${message}.`,
  }));
  return { values, lines, faults: [...faults, ...own] };
}

function sectionText({ name, label }: FieldSpec, text: string, isFirst: boolean): string {
  const fence = "`".repeat(Math.max(2, ...(text.match(/`+/g) ?? []).map((run) => run.length)) + 1);
  const content = name === "check" && !/^(```|~~~)/m.test(text) ? `${fence}sh\n${text}\n${fence}` : text;
  return isFirst ? content : `## ${label}\n\n${content}`;
}

/** Over `earlier`, whose other keys and comments stay: its restrictions are among them. An empty `status` removes that. */
export function writeRecord(type: RecordType, given: Values, earlier = "", status?: string): string {
  const values = tidyValues(type, given);
  const parsed = parseYaml(split(earlier).yaml);
  const document = isMap(parsed.contents) ? parsed : new Document({ record: type }, { schema: "failsafe" });
  if (parsed.errors.length > 0)
    throw new Error("Its front matter is not valid YAML, so it can only be edited as text.");
  const keysOf = (field: FieldSpec): string[] =>
    (isMap(document.contents) ? document.contents.items : [])
      .map(({ key }) => textOf(key) ?? String(key))
      .filter((key) => fieldNamed(type, key) === field);

  const before = readRecord(type, earlier).values;
  for (const field of fieldsOf[type]) {
    const value = field.kind === "section" ? "" : (values[field.name] ?? "");
    const keys = keysOf(field);
    if (value.length > 0 && keys.length > 0 && JSON.stringify(value) === JSON.stringify(before[field.name]))
      continue;
    const key = keys.find((each) => each === field.name) ?? keys[0] ?? field.name;
    if (value.length > 0) document.set(key, document.createNode(value));
    else document.delete(key);
  }
  if (status) document.set("status", document.createNode(status));
  else if (status === "") document.delete("status");
  const heading =
    type === "statement" || type === "control"
      ? `${codeOf(type, values)}: ${String(values.title)}`
      : String(values.title);
  const sections = sectionFields(type).flatMap((field, index) => {
    const text = tidyValue(field, values[field.name]) as string;
    return text ? sectionText(field, text, index === 0) : [];
  });
  return `---\n${document.toString({ lineWidth: 0, flowCollectionPadding: false })}---\n\n${[`# ${heading}`, ...sections].join("\n\n")}\n`;
}
