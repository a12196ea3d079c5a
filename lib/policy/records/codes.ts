import { codeOf, type RecordType, type Values } from "./record-types";

export const codePattern = /^[\p{L}\p{N}][\p{L}\p{N}._()-]{0,79}$/u;

/** Codes are compared in any case. A control may be AC-2(2), ac-2.2 or AC-02(02). */
export function comparable(type: RecordType, code: string): string {
  const plain = code
    .normalize("NFKC")
    .replace(/\p{Pd}/gu, "-")
    .trim()
    .toLowerCase();
  if (type !== "control") return plain;
  const at = plain.lastIndexOf(":") + 1;
  const own = plain
    .slice(at)
    .replace(/\s*\((\w+)\)/g, ".$1")
    .replace(/(?<!\d)0+(?=\d)/g, "");
  return plain.slice(0, at).replace(/\s/g, "") + own.trim();
}

/** A control's code need only be unique in its framework. */
export function keyOf(type: RecordType, values: Values): string {
  return comparable(
    type,
    type === "control" ? `${String(values.framework)}:${codeOf(type, values)}` : codeOf(type, values),
  );
}

export type Resolver<Found> = (type: RecordType, reference: string, from?: Values) => Found[];

/** Finds what a reference names. A control may be named without its framework, so there may be several. */
export function resolverOf<Found extends { type: RecordType; key: string }>(
  records: Found[],
): Resolver<Found> {
  const named = new Map<string, Found[]>();
  for (const record of records)
    for (const name of new Set([record.key, record.key.replace(/^.*:/, "")]))
      named.set(`${record.type} ${name}`, [...(named.get(`${record.type} ${name}`) ?? []), record]);
  return (type, reference, from) => {
    const inFramework = type === "control" && from?.framework && !reference.includes(":");
    return (
      named.get(
        `${type} ${comparable(type, inFramework ? `${String(from.framework)}:${reference}` : reference)}`,
      ) ?? []
    );
  };
}

export const inCodeOrder: (a: string, b: string) => number = new Intl.Collator("en", { numeric: true })
  .compare;

/** "Coding agent", "coding_agent" and "coding-agent" are one word. */
export const asWord = (text: string): string =>
  text
    .normalize("NFKC")
    .trim()
    .toLowerCase()
    .replace(/[\s_]+/g, "-");

export function pathFor(type: RecordType, values: Values): string {
  const folder = {
    statement: "statements",
    term: "glossary",
    assembly: "assemblies",
    framework: "frameworks",
    control: "frameworks",
  }[type];
  return `${folder}/${keyOf(type, values).replace(":", "/")}.md`;
}
