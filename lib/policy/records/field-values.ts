import { unique } from "@/lib/platform/collections";
import { asWord, codePattern } from "./codes";
import { type FieldSpec, fieldsOf, isList, type RecordType, type Values } from "./record-types";

const MAX_LINE = 500;
const MAX_ITEMS = 500;
const otherWords: Record<string, string> = {
  must: "mandatory",
  required: "mandatory",
  should: "recommended",
  may: "advisory",
  optional: "advisory",
};
const everyone = ["all", "any", "everyone", "*"];

/** At line breaks or semicolons. Where there is neither, commas also part anything but sentences. */
function itemsOf(text: string, { name }: FieldSpec): string[] {
  if (text.includes("\n"))
    return text.split(/;?\s*\n/).map((item) => item.replace(/^\s*([-*•]|\d+[.)])\s+/, ""));
  return text.split(/[;|]/.test(text) || name === "required_actions" ? /[;|]/ : ",");
}

const oneLine = (text: string): string => text.normalize("NFC").replace(/\s+/g, " ").trim();

/** A value as it is kept, from however it was written. */
export function tidyValue(field: FieldSpec, written: string | string[] = ""): string | string[] {
  if (field.kind === "section")
    return [written]
      .flat()
      .join("\n")
      .replace(/\r\n?/g, "\n")
      .replace(/^\s*\n/, "")
      .trimEnd();
  if (isList(field)) {
    const items = (Array.isArray(written) ? written : itemsOf(written, field)).map(oneLine).filter(Boolean);
    if (field.kind === "list") return unique(items);
    return items.some((item) => everyone.includes(asWord(item))) ? [] : unique(items.map(asWord));
  }
  const text = oneLine([written].flat().join(", "));
  if (field.kind === "line") return text;
  const word = asWord(text) || (field.byDefault ?? "");
  return field.choices?.includes(otherWords[word] ?? "") ? (otherWords[word] as string) : word;
}

export function tidyValues(type: RecordType, written: Partial<Values>): Values {
  return Object.fromEntries(
    fieldsOf[type].map((field) => [field.name, tidyValue(field, written[field.name])]),
  );
}

function faultOf(field: FieldSpec, value: string | string[], isCode: boolean): string | null {
  if (value.length === 0) return field.required ? "is required" : null;
  if (field.kind === "section") return null;
  if ([value].flat().some((item) => item.length > MAX_LINE))
    return `takes at most ${MAX_LINE} characters a value`;
  if (Array.isArray(value)) return value.length > MAX_ITEMS ? `takes at most ${MAX_ITEMS} items` : null;
  if (isCode && !codePattern.test(value))
    return `"${value}" must be up to 80 letters, digits and . _ - ( ), without spaces`;
  if (field.name === "uri" && !/^[a-z][a-z\d+.-]*:[^\s<>"{}]+$/i.test(value))
    return `"${value}" is not an absolute URI`;
  return field.choices && !field.choices.includes(value)
    ? `"${value}" is not one of ${field.choices.join(", ")}`
    : null;
}

/** What is wrong with tidied values, whatever else the library holds. Each message follows the field's name. */
export function faultsInValues(type: RecordType, values: Values): { field: string; message: string }[] {
  return fieldsOf[type].flatMap((field, index) => {
    const message = faultOf(field, values[field.name] ?? "", index === 0);
    return message ? { field: field.name, message } : [];
  });
}
