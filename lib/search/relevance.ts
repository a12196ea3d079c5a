// Both kinds of search find something for almost any query. These decide whether it is worth saying.
import { hasName, topicsIn, type Wording } from "./wording";

export interface Evidence {
  /** Its place and its passage, `folded`. */
  written: string;
  /** To the query, from 0 for unrelated to 1 for identical. Null if the model cannot say. */
  closeness: number | null;
}

/** Off-topic queries come about this close to some passage. */
export const RELEVANT = 1 / 3;
/** Between the two lies what is on the subject, and may not answer the question. */
const CONVINCING = 1 / 2;
const RESULTS_JUDGED = 3;

/** Whether to show it. What the model finds far needs half of the query's words, or one of its names. */
export function isRelevant(
  { closeness, written }: Evidence,
  hasKeywords: boolean,
  wording: Wording,
): boolean {
  if (closeness === null || closeness >= RELEVANT) return true;
  const hasHalf = topicsIn(written, wording) * 2 >= wording.topics.length;
  return hasKeywords && (hasHalf || wording.names.some((name) => hasName(written, name)));
}

/** Whether a leading result is likely to be of use. If not, the agent is told, and the watch list counts it. */
export function answersQuery(results: Evidence[], wording: Wording): boolean {
  const asked = wording.topics.length;
  // A long question has words to spare; of two or three, one alone says little.
  const enough = Math.min(asked, Math.max(2, Math.ceil(asked / 3)));
  return results.slice(0, RESULTS_JUDGED).some(({ closeness, written }) => {
    const needed = (closeness ?? RELEVANT) >= RELEVANT ? enough : asked;
    return (closeness ?? 0) >= CONVINCING || topicsIn(written, wording) >= needed;
  });
}
