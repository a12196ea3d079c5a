import type { Cleaned, Sighting } from "@/lib/platform/masking/spans";
import { splitLines } from "../../passages/lines";

const invisible = /\p{Default_Ignorable_Code_Point}/u;
const invisibleRun = /\p{Default_Ignorable_Code_Point}+/gu;

type Removal = { text: string } & Omit<Sighting, "line">;

const codeOf = (character: string): number => character.codePointAt(0) ?? 0;

/** A region's flag, such as Scotland's, is a black flag followed by the region's code in tags. */
const flagOrTag =
  /(\u{1F3F4}[\u{E0061}-\u{E007A}]{2}[\u{E0030}-\u{E0039}\u{E0061}-\u{E007A}]{1,3}\u{E007F})|[\u{E0000}-\u{E007F}]/gu;

function withoutTags(line: string): Removal {
  let words = "";
  const text = line.replace(flagOrTag, (tag, flag?: string) => {
    if (!flag) words += String.fromCharCode(codeOf(tag) - 0xe0000);
    return flag ?? "";
  });
  return { text, kind: "Unicode tag characters", words };
}

const rightToLeftLetter = /[\p{sc=Arabic}\p{sc=Hebrew}\p{sc=Syriac}\p{sc=Thaana}\p{sc=Nko}\p{sc=Adlam}]/u;

/** Right-to-left text needs embeddings and isolates. Elsewhere they only show text in a false order. */
function withoutOverrides(line: string): Removal {
  const kind = "characters that override the direction of text";
  if (!/[\u202b\u202d\u202e\u2067]/.test(line)) return { text: line, kind };
  if (!rightToLeftLetter.test(line)) return { text: line.replace(/[\u202a-\u202e\u2066-\u2069]/g, ""), kind };
  const open: string[] = [];
  const text = line.replace(/[\u202a-\u202e]/g, (control) => {
    if (control !== "\u202c") open.push(control);
    const opener = control === "\u202c" ? open.pop() : control;
    return opener === "\u202d" || opener === "\u202e" ? "" : control;
  });
  return { text, kind };
}

/** One selector picks a form of the character before it. More of them, or one out of place, carry a byte each. */
const selectors =
  /(\p{Ideographic}\p{VS}(?!\p{VS}))|(?<=\p{Emoji})(\ufe0f)|[\ufe00-\ufe0f\u{E0100}-\u{E01EF}]+/gu;

function withoutSelectors(line: string): Removal {
  const bytes: number[] = [];
  const text = line.replace(selectors, (run, ideograph?: string, emojiStyle?: string) => {
    if (ideograph || emojiStyle || /^(?:\p{VS}(?<![^\ufe00-\ufe0f])|[\ufe0e\ufe0f]{2,3})$/u.test(run))
      return run;
    for (const code of [...run].map(codeOf)) bytes.push(code > 0xffff ? code - 0xe0100 + 16 : code - 0xfe00);
    return "";
  });
  return { text, kind: "variation selectors", words: Buffer.from(bytes).toString() };
}

/** Emoji and joined scripts need up to three in a row, and right-to-left text a few marks more. */
function isTooLong(run: string): boolean {
  return [...run.replace(/\p{Bidi_Control}|[\u{E0000}-\u{E007F}]/gu, "")].length >= 4 || run.length >= 16;
}

/** After an ASCII character none has a use, bar a soft hyphen, a direction mark and a keycap's selector. */
const stray = /(?<=[ -~])(?:(?![\xad\p{Bidi_Control}]|\ufe0f\u20e3)\p{Default_Ignorable_Code_Point})+/gu;
const MIN_STRAYS = 8;

/** These alphabets need nothing unseen between two letters. Embeddings and isolates must stay in pairs. */
const alphabetic = String.raw`[\p{sc=Latin}\p{sc=Greek}\p{sc=Cyrillic}\p{sc=Armenian}\p{sc=Georgian}\d_]`;
const unpaired = String.raw`(?![\u202a-\u202e\u2066-\u2069])\p{Default_Ignorable_Code_Point}`;
/** Others need joiners, but only those written without spaces need a mark between words, and Persian a break. */
const spaced = String.raw`(?![\p{scx=Thai}\p{scx=Lao}\p{scx=Khmer}\p{scx=Myanmar}\p{scx=Tibetan}\p{scx=Han}\p{scx=Hiragana}\p{scx=Katakana}\p{scx=Javanese}\p{scx=Balinese}\p{scx=Tai_Tham}\p{scx=Arabic}])\p{L}`;
const insideWord = new RegExp(
  String.raw`(?<=${alphabetic}[\u0300-\u036f]?)(?:${unpaired})+(?=${alphabetic})|(?<=${spaced}\p{M}{0,3})[\u200b\u2060\ufeff]+(?=${spaced})`,
  "gu",
);
/** It is ordinary typesetting, so it makes no finding, but it hides its word from search all the same. */
const softHyphen = /(?<=\p{L})\xad(?=\p{L})/gu;

function withoutZeroWidth(line: string): Removal {
  let text = line.replace(invisibleRun, (run) => (isTooLong(run) ? "" : run));
  const strays = text.match(stray) ?? [];
  // One kind, thinly spread, marks where a long name may wrap. A code needs two kinds, or every letter.
  const isCode =
    new Set(strays.join("")).size > 1 || /(?:[ -~]\p{Default_Ignorable_Code_Point}){6}/u.test(text);
  if (strays.length >= MIN_STRAYS && isCode) text = text.replace(stray, "");
  return { text: text.replace(insideWord, ""), kind: "zero-width characters" };
}

/** Removes characters that carry a message or falsify one, and leaves those that writing needs. */
export function removeInvisibleCharacters(text: string): Cleaned {
  if (!invisible.test(text)) return { text, sightings: [] };
  const sightings: Sighting[] = [];
  const lines = splitLines(text).map((written, index) => {
    if (!invisible.test(written)) return written;
    let line = written.replace(softHyphen, "");
    for (const remove of [withoutTags, withoutOverrides, withoutSelectors, withoutZeroWidth]) {
      const { text: left, ...found } = remove(line);
      if (left !== line) sightings.push({ line: index + 1, ...found });
      line = left;
    }
    return line;
  });
  return { text: lines.join(""), sightings };
}
