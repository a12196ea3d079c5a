import { createHash } from "node:crypto";
import type { Commit } from "../../history/types";
import type { Review } from "../types";

type Time = Date | string;

export interface ReviewSketch {
  /** Null for a deleted account. */
  reviewer: string | null;
  /** Approved by default. GitLab shows only the approvals that are each reviewer's last verdict. */
  state?: Review["state"] | "pending";
  /** A minute before the merge by default. Null as on a GitLab that gives no time. */
  at?: Time | null;
  /** GitHub's type Bot. On GitLab a bot is known by its name, such as project_7_bot_a1b2. */
  isBot?: boolean;
}

/** A pull as a test describes it. By default it is merged, unreviewed, and has one commit. */
export interface PullSketch {
  number: number;
  state?: "merged" | "closed" | "open";
  /** What it put on the target branch. */
  sha?: string | null;
  /** Decides the field in which GitLab gives `sha`. */
  method?: "merge" | "squash" | "rebase";
  branch?: string;
  labels?: string[];
  /** Null for a deleted account. */
  author?: string | null;
  createdAt?: Time;
  mergedAt?: Time;
  updatedAt?: Time;
  /** Oldest first. */
  commits?: Partial<Commit>[];
  reviews?: ReviewSketch[];
  /** Laid over the pull's JSON in the list. */
  raw?: Record<string, unknown>;
}

export type FakePull = ReturnType<typeof fillPull>;

const hour = 3_600_000;
const firstMerge = Date.parse("2025-01-01T00:00:00Z");

export function fakeSha(seed: string): string {
  return createHash("sha1").update(seed).digest("hex");
}

export function fillPull(sketch: PullSketch) {
  const { number, state = "merged", method = "merge", labels = [], commits = [{}], reviews = [] } = sketch;
  const { sha = fakeSha(`pull ${number}`), branch = `topic-${number}`, author = "ada", raw } = sketch;
  const mergedAt = new Date(sketch.mergedAt ?? firstMerge + number * 60_000);
  return {
    ...{ number, state, method, labels, sha, branch, author, raw, mergedAt },
    createdAt: new Date(sketch.createdAt ?? mergedAt.getTime() - hour),
    updatedAt: new Date(sketch.updatedAt ?? mergedAt),
    commits: commits.map((commit, index) => ({
      sha: fakeSha(`commit ${index} of ${number}`),
      isMerge: false,
      authorName: "Ada",
      authorEmail: "ada@example.com",
      message: `Step ${index + 1}`,
      ...commit,
    })),
    reviews: reviews.map(({ reviewer, state = "approved", at, isBot = false }) => ({
      ...{ reviewer, state, isBot },
      at: at === null ? null : new Date(at ?? mergedAt.getTime() - 60_000),
    })),
  };
}

export function parentsOf({ sha, isMerge }: Commit): string[] {
  return (isMerge ? ["first", "second"] : ["first"]).map((which) => fakeSha(`${which} parent of ${sha}`));
}
