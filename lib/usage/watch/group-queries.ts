import { topicWords } from "@/lib/search/wording";

/** Shared words over all the words of both. Two of three, or three of six, is the same subject. */
const SIMILAR = 0.4;

function similarity(a: Set<string>, b: Set<string>): number {
  const shared = [...a].filter((word) => b.has(word)).length;
  return shared / (a.size + b.size - shared || 1);
}

/** Each query is compared with the leaders alone, or a chain of near misses would join unrelated subjects. */
export function groupQueries<Asked extends { query: string }>(commonestFirst: Asked[]): Asked[][] {
  const groups: { words: Set<string>; members: Asked[] }[] = [];
  for (const asked of commonestFirst) {
    const topic = topicWords(asked.query);
    const words = new Set(topic.length > 0 ? topic : [asked.query.toLowerCase()]);
    let [closest, best]: [(typeof groups)[number] | undefined, number] = [undefined, 0];
    for (const group of groups) {
      const score = similarity(words, group.words);
      if (score >= SIMILAR && score > best) [closest, best] = [group, score];
    }
    if (closest) closest.members.push(asked);
    else groups.push({ words, members: [asked] });
  }
  return groups.map(({ members }) => members);
}
