// The glossary widens a query: whoever asks by one name of a thing also finds its other names.
import type { Principal } from "@/lib/access/principal";
import { visibleTo } from "@/lib/access/visibility";
import { Prisma, type Reader } from "@/lib/platform/db";
import { stopWords } from "./terms";
import { folded, type Synonyms } from "./wording";

const LONGEST_NAME = 5;
const WORDS_LOOKED_UP = 40;
const MAX_TERMS = 4;
const MAX_OTHER_NAMES = 6;

const wordsOf = (text: string): string[] => folded(text).match(/[\p{L}\p{N}][\p{L}\p{M}\p{N}+#]*/gu) ?? [];

/** The form in which a name is looked up. Empty for one such as "IT", which is also a word of every sentence. */
export function nameKeyOf(name: string): string {
  const words = wordsOf(name);
  return words.every((word) => stopWords.includes(word)) ? "" : words.join(" ");
}

function phrasesIn(query: string): string[] {
  const words = wordsOf(query).slice(0, WORDS_LOOKED_UP);
  const phrases = words.flatMap((_, start) =>
    words
      .slice(start, start + LONGEST_NAME)
      .map((_word, more) => words.slice(start, start + more + 1).join(" ")),
  );
  return [...new Set(phrases.flatMap((phrase) => [phrase, phrase.replace(/(?<=\p{L}{3})s$/u, "")]))];
}

export async function synonymsIn(principal: Principal, query: string, read: Reader): Promise<Synonyms[]> {
  const found = await read<Synonyms>(Prisma.sql`
    SELECT n.name AS said, ARRAY(SELECT name FROM "TermName" WHERE "revisionId" = n."revisionId" AND name <> n.name ORDER BY name) AS others
    FROM "TermName" n, LATERAL (SELECT * FROM "Document" WHERE "liveRevisionId" = n."revisionId" LIMIT 1) AS d
    WHERE n.name = ANY(${phrasesIn(query)}::text[]) AND ${visibleTo(principal).document("d")} ORDER BY length(n.name) DESC, n.name`);
  return found
    .filter(
      ({ said }) => !found.some((longer) => longer.said !== said && ` ${longer.said} `.includes(` ${said} `)),
    )
    .slice(0, MAX_TERMS)
    .map(({ said, others }) => ({ said, others: others.slice(0, MAX_OTHER_NAMES) }));
}
