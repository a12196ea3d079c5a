import { queryTerms, stopWords } from "./terms";

const STEM_LENGTH = 5;
const RESULTS_JUDGED = 3;
const grammar = new Set(stopWords);

/** Crude on purpose: "rotate", "rotated" and "rotation" only have to come out alike. */
function stemOf(word: string): string {
  return (
    (word.length > 3 ? word.replace(/(ing|ies|ied|ed|es|e|y|s)$/, "") : word).slice(0, STEM_LENGTH) || word
  );
}

/** What a query is about. Scripts without spaces are cut into pairs of characters. */
export function topicWords(query: string): string[] {
  const words = queryTerms(query).toLowerCase().split(" ");
  const stems = words.flatMap((word) => {
    if (/[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]/u.test(word)) return word.match(/.{1,2}/gu) ?? [];
    return word && !grammar.has(word) ? stemOf(word) : [];
  });
  return [...new Set(stems)];
}

/** Keyword search finds something for almost any query. It is of use if a leading result has a fair share of its words. */
export function answersQuery(
  query: string,
  results: { title: string; heading: string; path: string; text: string }[],
): boolean {
  const wanted = topicWords(query);
  // A long question has words to spare; of two or three, one alone says little.
  const enough = Math.min(wanted.length, Math.max(2, Math.ceil(wanted.length / 3)));
  return results.slice(0, RESULTS_JUDGED).some(({ title, heading, path, text }) => {
    const written = `${title} ${heading} ${path} ${text}`.toLowerCase();
    return wanted.filter((stem) => written.includes(stem)).length >= enough;
  });
}
