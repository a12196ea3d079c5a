import type { Review } from "./types";

export interface GivenReview {
  /** Null for a deleted account. */
  reviewer: string | null;
  isBot: boolean;
  state: Review["state"];
  at: Date | null;
}

/** The name that both vendors show for a deleted account. */
export const deletedUser = "ghost";

/** Puts reviews in order and marks the approvals that stood at the merge. A null author is nobody. */
export function judgeReviews(given: GivenReview[], author: string | null, mergedAt: Date): Review[] {
  const reviews = given.toSorted((a, b) => (a.at?.getTime() ?? 0) - (b.at?.getTime() ?? 0));
  // A comment leaves a verdict standing. An approval with no time is taken to precede the merge.
  const verdicts = reviews.filter(
    ({ state, at }) => state !== "commented" && (at === null || at <= mergedAt),
  );
  const lastVerdicts = new Map(verdicts.map((review) => [review.reviewer, review]));

  return reviews.map((review) => {
    const { state, at } = review;
    const reviewer = review.reviewer ?? deletedUser;
    const stood = state === "approved" && lastVerdicts.get(review.reviewer) === review;
    const isBot = review.isBot || /\[bot\]$/i.test(reviewer);
    return { reviewer, state, at: at?.toISOString() ?? null, counts: stood && !isBot && reviewer !== author };
  });
}
