// The index splits text at everything but letters and digits. What must be found whole is made a word here first.
import type { Passage } from "@/lib/ingest/types";

const wordWithInnerCapital = /(?<![\p{L}\d])[\p{L}\d][\p{Ll}\p{Lo}\d]*\p{Lu}[\p{L}\d]*/gu;
/** `max_retries`, `server.http.port`, `SEC-014`, `std::vector`. */
const joinedName = /(?<![\p{L}\p{N}])[\p{L}\p{N}]+(?:(?:[.-]|::|_+)[\p{L}\p{N}]+)+/gu;
/** `C++`, `C#`, `g++`, `.NET`: without the sign, each is another word. */
const signedName = /(?<![\p{L}\p{N}])(?:\p{L}+\+\+(?![\p{L}+])|\p{L}#(?![\p{L}#])|\.net(?![\p{L}\p{N}]))/giu;
/** Scripts that put no space between words, or none before a particle. */
const unspacedRun = /(?:(?=\p{L})[\p{scx=Han}\p{scx=Hiragana}\p{scx=Katakana}\p{scx=Hangul}])+/gu;

/** One word for a name. It ends in a digit, so that the stemmer leaves it alone. */
function wordFor(name: string): string {
  let [low, high] = [0x811c9dc5, 0x1505];
  for (const character of name.toLowerCase()) {
    const code = character.codePointAt(0) ?? 0;
    [low, high] = [Math.imul(low ^ code, 0x01000193), Math.imul(high, 33) ^ code];
  }
  return `x${(low >>> 0).toString(36)}${(high >>> 0).toString(36)}0`;
}

/** A dotted name is often written from its middle on: `http.port` for `server.http.port`. */
function wordsForJoined(name: string): string[] {
  const steps = name.split(/\.|::/);
  const pairs = steps.slice(1).map((step, index) => `${steps[index]}.${step}`);
  const joinedSteps = steps.filter((step) => /[_-]/.test(step));
  return [...new Set([steps.join("."), ...pairs, ...joinedSteps])].map(wordFor);
}

/** Adds the parts of each camelCase name, so that `retryBudget` is found whole or as "retry budget". */
function withNameParts(text: string): string {
  return text.replace(wordWithInnerCapital, (word) => {
    const parts = word
      .replace(/([\p{Ll}\d])(\p{Lu}\p{Ll}|(?<=\p{Ll})\p{Lu})/gu, "$1 $2")
      .replace(/(\p{Lu})(\p{Lu}\p{Ll}{2})/gu, "$1 $2");
    return parts === word ? word : `${word} ${parts}`;
  });
}

/** Each two neighbouring characters, which finds a word of any length without a dictionary. */
function characterPairs(run: string): string[] {
  const characters = [...run];
  return characters.length === 1 ? characters : characters.slice(1).map((next, at) => characters[at] + next);
}

/** Full-width forms become plain ones, and Markdown's escapes go. */
export function normalized(text: string): string {
  return text.normalize("NFKC").replace(/\\([_#+.-])/g, "$1");
}

export function withoutLinkTargets(markdown: string): string {
  return markdown.replace(/\]\([^()\s]{1,2000}(?: "[^"\n]{0,300}")?\)/g, "]");
}

function analyzed(text: string, cutRun: (run: string) => string[]): { words: string; names: string[] } {
  const names: string[] = [];
  const words = normalized(text)
    .replace(unspacedRun, (run) => ` ${cutRun(run).join(" ")} `)
    .replace(signedName, (name) => (names.push(wordFor(name)), " "));
  for (const [name] of words.matchAll(joinedName)) names.push(...wordsForJoined(name));
  return { words: withNameParts(words), names };
}

/** What the index sees of a passage: its place in the document, then its words without link targets. */
export function searchableText(
  passage: Pick<Passage, "headings" | "text"> & { title: string; path: string; ordinal: number },
): string {
  // Once a document is enough to find it by its file name, and a folder's name then weighs little.
  const name = passage.ordinal === 0 ? [passage.path.replace(/\.\w+$/, "")] : [];
  const text = [...name, passage.title, ...passage.headings, withoutLinkTargets(passage.text)].join("\n");
  // One Han character can be a word.
  const { words, names } = analyzed(text, (run) => [
    ...characterPairs(run),
    ...(run.length > 1 ? (run.match(/\p{sc=Han}/gu) ?? []) : []),
  ]);
  return `${words}\n${names.join(" ")}`;
}

/** A query's plain words, and the words that stand for its names. Nothing else reaches the index, so no query is a syntax error. */
export function queryTerms(query: string): { words: string[]; names: string[] } {
  const { words, names } = analyzed(query, characterPairs);
  return { words: words.match(/[\p{L}\p{M}\p{N}]+/gu) ?? [], names };
}

/** What a query spells as code does, as it was typed. A hyphen alone makes no name: "built-in" is a word. */
export function namesIn(query: string): string[] {
  const text = normalized(query).replace(unspacedRun, " ");
  const joined = (text.match(joinedName) ?? []).filter(
    (name) => /\p{L}/u.test(name) && /[_\d]|::|\p{L}{2}\.\p{L}{2}|\p{Lu}-\p{Lu}/u.test(name),
  );
  const single = text.replace(joinedName, " ").match(/[\p{L}\d]+/gu) ?? [];
  const coded = single.filter((word) => /\p{Ll}\p{Lu}\p{Ll}|^\p{Lu}+\d{3,}$/u.test(word));
  return [...new Set([...joined, ...coded, ...(text.match(signedName) ?? [])])];
}

/** Grammar alone. LanceDB's own list also drops words such as "down", "off" and "not", which matter in a manual. */
export const stopWords = (
  "a an the and or but if then than so as at by for from in into of on to with about " +
  "am is are was were be been being do does did has have had can could should would will " +
  "i me my we our you your it its they them their this that these those there " +
  "how what when where which who why s t"
).split(" ");
