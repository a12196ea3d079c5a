import { z } from "zod";
import type { Commit } from "../history/types";
import { timestamp, webUrl, type ForgeApi } from "./forge-api";
import { deletedUser, judgeReviews, type GivenReview } from "./judge-reviews";
import type { PullRequest } from "./types";
import type { ListPulls } from "./vendor";

const userSchema = z.object({ login: z.string(), type: z.string().optional() }).nullable();

const pullSchema = z.object({
  number: z.int(),
  html_url: webUrl,
  user: userSchema,
  head: z.object({ ref: z.string() }),
  labels: z.array(z.object({ name: z.string() })),
  created_at: timestamp,
  updated_at: timestamp,
  merged_at: timestamp.nullable(),
  merge_commit_sha: z.string().nullable(),
});

const commitSchema = z.object({
  sha: z.string(),
  parents: z.array(z.unknown()),
  commit: z.object({
    author: z.object({ name: z.string().nullish(), email: z.string().nullish() }).nullable(),
    message: z.string(),
  }),
});

const reviewSchema = z.object({ user: userSchema, state: z.string(), submitted_at: timestamp.nullish() });

/** PENDING is left out: it is a draft that only the token's owner sees. */
const reviewStates = new Map<string, GivenReview["state"]>([
  ["APPROVED", "approved"],
  ["CHANGES_REQUESTED", "changes_requested"],
  ["COMMENTED", "commented"],
  ["DISMISSED", "dismissed"],
]);

export const listGitHubPulls: ListPulls = async (api, page) => {
  const query = { state: "closed", sort: "updated", direction: "desc" };
  const listed = await api.page({ path: "/pulls", query, schema: pullSchema }, page);
  return {
    ...listed,
    items: listed.items.map((pull) => ({
      number: pull.number,
      updatedAt: pull.updated_at,
      mergedAt: pull.merged_at,
      read: (mergedAt) => readPull(api, pull, mergedAt),
    })),
  };
};

async function readPull(
  api: ForgeApi,
  pull: z.infer<typeof pullSchema>,
  mergedAt: Date,
): Promise<PullRequest> {
  // Nobody can approve their own pull here, so a deleted author and a deleted approver are two people.
  const author = pull.user && pull.user.login !== deletedUser ? pull.user.login : null;
  return {
    number: pull.number,
    url: pull.html_url,
    branch: pull.head.ref,
    labels: pull.labels.map((label) => label.name),
    createdAt: pull.created_at,
    mergedAt,
    updatedAt: pull.updated_at,
    sha: pull.merge_commit_sha || null,
    commits: await readCommits(api, pull.number),
    reviews: judgeReviews(await readReviews(api, pull.number), author, mergedAt),
  };
}

async function readCommits(api: ForgeApi, number: number): Promise<Commit[]> {
  // One pull whose commits the forge cannot produce must not hold up all the others.
  const commits = await api.list({
    path: `/pulls/${number}/commits`,
    schema: commitSchema,
    emptyOn: [404, 422],
  });
  return commits.map(({ sha, parents, commit }) => ({
    sha,
    isMerge: parents.length > 1,
    authorName: commit.author?.name ?? "",
    authorEmail: commit.author?.email ?? "",
    message: commit.message,
  }));
}

async function readReviews(api: ForgeApi, number: number): Promise<GivenReview[]> {
  const reviews = await api.list({ path: `/pulls/${number}/reviews`, schema: reviewSchema });
  return reviews.flatMap(({ user, submitted_at: at = null, ...review }) => {
    const state = reviewStates.get(review.state);
    return state ? [{ reviewer: user?.login ?? null, isBot: user?.type === "Bot", state, at }] : [];
  });
}
