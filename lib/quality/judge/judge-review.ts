import type { Pull } from "@/lib/platform/generated/client";
import type { Review } from "../forge/types";
import type { ReviewState } from "../vocabulary";

export interface Reviewed {
  review: ReviewState | null;
  mergeSeconds: number | null;
}

/** The clock starts when the pull request is opened, which gives its reviewer every benefit of the doubt. */
export function judgeReview(
  { size, endsPull }: { size: number | null; endsPull: boolean },
  pull: Pick<Pull, "createdAt" | "mergedAt" | "reviews"> | null,
  linesPerMinute: number,
): Reviewed {
  if (!pull || !endsPull) return { review: pull && "part", mergeSeconds: null };
  const secondsUntil = (time: Date): number =>
    Math.max(0, (time.getTime() - pull.createdAt.getTime()) / 1000);
  const mergeSeconds = Math.min(2 ** 31 - 1, Math.round(secondsUntil(pull.mergedAt)));
  const approvals = (pull.reviews as unknown as Review[]).filter(({ counts }) => counts);
  if (approvals.length === 0) return { review: "unreviewed", mergeSeconds };
  const longest = Math.max(...approvals.map(({ at }) => secondsUntil(at ? new Date(at) : pull.mergedAt)));
  return { review: longest < ((size ?? 0) / linesPerMinute) * 60 ? "rushed" : "approved", mergeSeconds };
}
