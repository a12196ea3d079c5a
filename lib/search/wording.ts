// What a query says, and how much of that a text repeats.
import { namesIn, normalized, queryTerms, stopWords } from "./terms";

const STEM_LENGTH = 5;
const grammar = new Set(stopWords);

/** A name in the query, and the glossary's other names for the same thing. All are `folded`. */
export interface Synonyms {
  said: string;
  others: string[];
}

export interface Wording {
  /** With the other names after it. */
  text: string;
  /** Each other name, with the topics that it stands for. */
  standIns: { name: string; topics: string[] }[];
  topics: string[];
  /** As they were typed. */
  names: string[];
  /** From 0 for a sentence to 1 for names alone. */
  nameShare: number;
}

/** Crude on purpose: "rotate", "rotated" and "rotation" only have to come out alike. */
function stemOf(word: string): string {
  return (
    (word.length > 3 ? word.replace(/(ing|ies|ied|ed|es|e|y|s)$/, "") : word).slice(0, STEM_LENGTH) || word
  );
}

/** Without case and accents, as the index reads it. */
export function folded(text: string): string {
  // Most text is plain ASCII without an escape, which needs none of this.
  if (!/[^ -[\]-~\n]/.test(text)) return text.toLowerCase();
  return normalized(text)
    .toLowerCase()
    .normalize("NFD")
    .replace(/[\u0300-\u036f]/g, "")
    .normalize("NFC");
}

/** What a query is about. Scripts without spaces are cut into pairs of characters. */
export function topicWords(query: string): string[] {
  const words = queryTerms(query).words.map(folded);
  const signed = namesIn(query).filter((name) => /[+#]|^\./.test(name));
  return [...new Set([...words.filter((word) => !grammar.has(word)).map(stemOf), ...signed.map(folded)])];
}

export function wordingOf(text: string, synonyms: Synonyms[] = []): Wording {
  const names = namesIn(text);
  const rest = names.reduce((left, name) => left.replaceAll(name, " "), normalized(text));
  const nameShare = names.length && names.length / (names.length + topicWords(rest).length);
  const standIns = synonyms.flatMap(({ said, others }) =>
    others.map((name) => ({ name, topics: topicWords(said) })),
  );
  return {
    text: [text, ...standIns.map(({ name }) => name)].join(", "),
    standIns,
    topics: topicWords(text),
    names,
    nameShare,
  };
}

/** How many of the query's topic words a `folded` text has. */
export function topicsIn(written: string, { topics, standIns }: Wording): number {
  const otherwiseSaid = standIns.flatMap(({ name, topics: its }) => (hasName(written, name) ? its : []));
  return topics.filter((stem) => written.includes(stem) || otherwiseSaid.includes(stem)).length;
}

/** Whether a `folded` text has the name whole: `max_retry` is not in `max_retry_delay`, nor `E-40` in `E-401`. */
export function hasName(written: string, name: string): boolean {
  const wanted = folded(name);
  const isPart = (character: string): boolean => /[a-z\d_]/.test(character);
  for (let at = written.indexOf(wanted); at >= 0; at = written.indexOf(wanted, at + 1)) {
    const joinsBefore = isPart(wanted.charAt(0)) && isPart(written.charAt(at - 1));
    const joinsAfter = isPart(wanted.slice(-1)) && isPart(written.charAt(at + wanted.length));
    if (!joinsBefore && !joinsAfter) return true;
  }
  return false;
}

export const hasWords = (query: string): boolean => /[\p{L}\p{N}]/u.test(query);
