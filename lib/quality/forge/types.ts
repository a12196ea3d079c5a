import type { Commit } from "../history/types";

export const forgeKinds = ["github", "gitlab"] as const;

export interface Forge {
  kind: (typeof forgeKinds)[number];
  /** The API's root, with no slash at the end: https://api.github.com, or https://git.example/api/v4. */
  api: string;
  /** `owner/name`, or GitLab's whole path. */
  project: string;
}

export interface Review {
  reviewer: string;
  state: "approved" | "changes_requested" | "commented" | "dismissed";
  /** ISO 8601. Null where the forge does not say. */
  at: string | null;
  /** It is an approval that stood at the merge, by someone other than the author or a bot. */
  counts: boolean;
}

/** A merged pull request or merge request. */
export interface PullRequest {
  number: number;
  url: string;
  branch: string;
  labels: string[];
  createdAt: Date;
  mergedAt: Date;
  updatedAt: Date;
  /** What it put on its target branch: the merge, the squash, or a rebase's last commit. */
  sha: string | null;
  /** Oldest first. */
  commits: Commit[];
  /** Oldest first. */
  reviews: Review[];
}

/** Where a pass over the pull requests stands. Plain JSON, which only the reader interprets. */
export type Cursor = Record<string, string | number | null>;

export interface PullReading {
  token: string;
  privateHosts: string[];
  signal?: AbortSignal;
  /** Those merged earlier are not wanted. */
  since: Date | null;
  cursor: Cursor | null;
  /** Asked between requests. Once it is true, the reader saves its place and returns. */
  shouldYield(): boolean;
  /** For those of the numbers that are stored, the `updatedAt` that they were stored with. */
  known(numbers: number[]): Promise<Map<number, Date>>;
  /** Stores both together. A later reading that starts from this cursor misses nothing. */
  save(pulls: PullRequest[], cursor: Cursor): Promise<void>;
}

export type ReadingEnd =
  /** All that was merged before `until` has been saved. */
  { state: "complete"; until: Date } | { state: "yielded" } | { state: "throttled"; resumeAt: Date };
