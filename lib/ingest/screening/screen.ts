import { maskQuoted, maskSecrets } from "@/lib/platform/masking/secrets/mask-secrets";
import type { Sighting } from "@/lib/platform/masking/spans";
import type { Conversion } from "../formats/conversion";
import type { ContentFinding, DocumentFormat } from "../types";
import { findingsOf, lineName, quotation } from "./findings";
import { removeHiddenMarkup } from "./injection/hidden-markup";
import { findInstructions, holdsCovertInstruction } from "./injection/instructions";
import { removeInvisibleCharacters } from "./injection/invisible-characters";

export interface Screened {
  text: string;
  findings: ContentFinding[];
}

/** Each step reads what the one before left, so a removal cannot join the halves of a secret unnoticed. */
function screen(
  written: string,
  markdown: { frontMatterLines: number } | null,
  placeOf: (sighting: Sighting) => string,
): Screened {
  const visible = removeInvisibleCharacters(written);
  const shown = markdown
    ? removeHiddenMarkup(visible.text, markdown.frontMatterLines)
    : { text: visible.text, sightings: [] };
  const { text, sightings: secrets } = maskSecrets(shown.text);
  const removals = [...visible.sightings, ...shown.sightings];
  const findings = [
    ...findingsOf(
      "secrets",
      "masked secret",
      secrets,
      (at) => `${placeOf(at)}: masked a secret (${at.kind}).`,
    ),
    ...findingsOf(
      "injection",
      "hidden part",
      removals,
      (at) => `${placeOf(at)}: removed ${at.kind}${quotation(at.words)}.`,
    ),
    ...findingsOf(
      "injection",
      "instruction",
      findInstructions(text),
      (at) => `${placeOf(at)} ${at.kind}${quotation(at.words)}.`,
    ),
  ];
  return { text, findings };
}

/** Pages hide menus and tabs by the dozen, so those make one finding, and each instruction its own. */
function leftOutFindings(hiddenText: string[]): ContentFinding[] {
  const parts = hiddenText.filter((part) => part.trim() !== "");
  const instructions = parts.filter(holdsCovertInstruction);
  const quoted = instructions.length > 0 || parts.length === 0 ? instructions : [parts.join("\n")];
  const what =
    instructions.length > 0 ? "hidden text aimed at an agent" : "text that the file hides from its readers";
  return findingsOf("injection", "hidden part", quoted, (part) => `Left out ${what}${quotation(part)}.`);
}

/** Masks secrets and removes hidden text. Every line keeps its number. */
export function screenConversion(conversion: Conversion, format: DocumentFormat): Screened {
  const markdown = format === "text" ? null : conversion;
  const { text, findings } = screen(conversion.text, markdown, ({ line }) =>
    lineName(line, conversion.fileLineOffset),
  );
  return { text, findings: [...findings, ...leftOutFindings(conversion.hiddenText ?? [])] };
}

/** For a title or a value of the front matter, which may come from outside the text or from escapes in it. */
export function screenValue(value: string, place: string): Screened {
  const { text, findings } = screen(value, { frontMatterLines: 0 }, () => place);
  return { text: text.trim(), findings };
}

/** For a warning or the reason for a skip, either of which may quote the file. */
export function screenMessage(message: string): string {
  return maskQuoted(removeInvisibleCharacters(message).text);
}
