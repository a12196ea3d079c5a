import type { Subset } from "./subsets";

export interface Measure {
  title: string;
  kind: "rate" | "mean" | "median";
  /** The changes that it is taken over, and for a rate those that it counts. */
  over: Subset;
  hits?: Subset;
  leftOut: Subset[];
  /** Counts that help to read it. */
  beside: Subset[];
  /** What to connect when it has no data at all. */
  needs: string | null;
}

const NEEDS_FORGE = "Give the repository a GitHub or GitLab token, and its pull requests are read.";

export const measures = {
  defects: {
    title: "Defect rate, inferred",
    kind: "rate",
    over: "defect_eligible",
    hits: "defective",
    leftOut: ["defect_young", "defect_pending", "defect_unknown"],
    beside: [],
    needs: null,
  },
  reported: {
    title: "Defect rate, reported",
    kind: "rate",
    over: "report_eligible",
    hits: "reported",
    leftOut: ["defect_young", "report_unknown"],
    beside: [],
    needs: "Send incidents and bugs, each tied to a commit or a pull request, by CSV or REST.",
  },
  reverts: {
    title: "Reverted within 7 days",
    kind: "rate",
    over: "revert_eligible",
    hits: "reverted",
    leftOut: ["revert_young"],
    beside: ["unlinked_revert"],
    needs: null,
  },
  coverage: {
    title: "Coverage delta",
    kind: "mean",
    over: "covered",
    leftOut: ["uncovered"],
    beside: [],
    needs: "Run colophon coverage upload in CI, for each commit of the main branch.",
  },
  merge_time: {
    title: "Time to merge",
    kind: "median",
    over: "pulled",
    leftOut: ["direct", "pull_unknown"],
    beside: [],
    needs: NEEDS_FORGE,
  },
  review: {
    title: "Merged with no review, or too fast",
    kind: "rate",
    over: "pulled",
    hits: "unread",
    leftOut: ["direct", "pull_unknown"],
    beside: ["unreviewed", "rushed"],
    needs: NEEDS_FORGE,
  },
} satisfies Record<string, Measure>;

export type MeasureName = keyof typeof measures;
export const measureNames = Object.keys(measures) as MeasureName[];
