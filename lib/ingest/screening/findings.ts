import { maskQuoted } from "@/lib/platform/masking/secrets/mask-secrets";
import { plural } from "@/lib/platform/text";
import { storable } from "../formats/decode";
import type { ContentFinding } from "../types";

const MAX_FINDINGS_OF_A_SORT = 10;
const MAX_QUOTED_CHARACTERS = 160;

/** Names a line of a document's text, by its number in the file where it has one. */
export function lineName(line: number, fileLineOffset: number | undefined): string {
  return fileLineOffset === undefined
    ? `Line ${line} of the converted text`
    : `Line ${line + fileLineOffset}`;
}

/** For the end of a message. It is masked before it is shortened, or half a secret would pass. */
export function quotation(words = ""): string {
  const plain = maskQuoted(words)
    .replace(/[\s\p{Cc}]+/gu, " ")
    .replace(/\p{Default_Ignorable_Code_Point}/gu, "")
    .trim();
  if (plain === "") return "";
  return `: "${storable(plain.slice(0, MAX_QUOTED_CHARACTERS))}${plain.length > MAX_QUOTED_CHARACTERS ? "…" : ""}"`;
}

/** A finding for each of the first few, and one that counts the rest as more of `noun`. */
export function findingsOf<T>(
  check: ContentFinding["check"],
  noun: string,
  items: T[],
  describe: (item: T) => string,
): ContentFinding[] {
  const messages = [...new Set(items.slice(0, MAX_FINDINGS_OF_A_SORT).map(describe))];
  const rest = items.length - MAX_FINDINGS_OF_A_SORT;
  if (rest > 0) messages.push(`The document has ${plural(rest, `more ${noun}`)}.`);
  return messages.map((message) => ({ check, message }));
}
