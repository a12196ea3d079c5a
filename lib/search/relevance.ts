// Both kinds of search find something for almost any query. These decide whether it is worth saying.
import { hasName, topicsIn, type Wording } from "./wording";

export interface Evidence {
  /** Its place and its passage, `folded`. */
  written: string;
  /** Whether the model finds it close to the query. Null if the model cannot say. */
  near: boolean | null;
}

const RESULTS_JUDGED = 3;

/** Whether to show it. What the model finds far needs half of the query's words, or one of its names. */
export function isRelevant({ near, written }: Evidence, hasKeywords: boolean, wording: Wording): boolean {
  if (near !== false) return true;
  const hasHalf = topicsIn(written, wording) * 2 >= wording.topics.length;
  return hasKeywords && (hasHalf || wording.names.some((name) => hasName(written, name)));
}

/** Whether a leading result is likely to be of use. If not, the agent is told, and the watch list counts it. */
export function answersQuery(results: Evidence[], wording: Wording): boolean {
  const asked = wording.topics.length;
  // A long question has words to spare; of two or three, one alone says little.
  const enough = Math.min(asked, Math.max(2, Math.ceil(asked / 3)));
  return results
    .slice(0, RESULTS_JUDGED)
    .some(({ near, written }) => near || topicsIn(written, wording) >= enough);
}
