import { z } from "zod";
import type { Commit } from "../history/types";
import { timestamp, webUrl, type ForgeApi } from "./forge-api";
import { deletedUser, judgeReviews, type GivenReview } from "./judge-reviews";
import type { PullRequest } from "./types";
import type { ListPulls } from "./vendor";

const userSchema = z.object({ username: z.string() }).nullable();

const requestSchema = z.object({
  iid: z.int(),
  web_url: webUrl,
  author: userSchema,
  source_branch: z.string(),
  labels: z.array(z.string()),
  created_at: timestamp,
  updated_at: timestamp,
  merged_at: timestamp.nullable(),
  merge_commit_sha: z.string().nullable(),
  squash_commit_sha: z.string().nullish(),
  sha: z.string().nullable(),
});

const commitSchema = z.object({
  id: z.string(),
  parent_ids: z.array(z.string()).nullish(),
  author_name: z.string().nullable(),
  author_email: z.string().nullable(),
  message: z.string().nullable(),
});

/** Not `approved`, which is true where no rule asks for an approval. */
const approvalsSchema = z.object({
  approved_by: z.array(z.object({ user: userSchema, approved_at: timestamp.nullish() })),
});

/** The users behind project and group tokens, and service accounts. An approval does not say which are bots. */
const botUsername = /^(?:(?:project|group)_\d+_bot(?:\d*|_\w+)|service_account_\w+)$/;
const mergeSubject = /^Merge (?:remote-tracking )?branch '/;

export const listGitLabPulls: ListPulls = async (api, page, floor) => {
  const query = {
    state: "merged",
    order_by: "updated_at",
    sort: "desc",
    ...(floor && { updated_after: floor.toISOString() }),
  };
  const listed = await api.page({ path: "/merge_requests", query, schema: requestSchema }, page);
  return {
    ...listed,
    items: listed.items.map((request) => ({
      number: request.iid,
      updatedAt: request.updated_at,
      // Old and imported requests can be merged and have no time for it.
      mergedAt: request.merged_at ?? request.updated_at,
      read: (mergedAt) => readRequest(api, request, mergedAt),
    })),
  };
};

async function readRequest(
  api: ForgeApi,
  request: z.infer<typeof requestSchema>,
  mergedAt: Date,
): Promise<PullRequest> {
  // Authors can approve their own requests here, so a deleted approver may be the deleted author.
  const author = request.author?.username ?? deletedUser;
  return {
    number: request.iid,
    url: request.web_url,
    branch: request.source_branch,
    labels: request.labels,
    createdAt: request.created_at,
    mergedAt,
    updatedAt: request.updated_at,
    sha: request.merge_commit_sha || request.squash_commit_sha || request.sha || null,
    commits: await readCommits(api, request.iid),
    reviews: judgeReviews(await readApprovals(api, request.iid), author, mergedAt),
  };
}

async function readCommits(api: ForgeApi, iid: number): Promise<Commit[]> {
  // One request whose commits the forge cannot produce must not hold up all the others.
  const commits = await api.list({
    path: `/merge_requests/${iid}/commits`,
    schema: commitSchema,
    emptyOn: [404],
  });
  return commits.toReversed().map(({ id, parent_ids: parents, author_name, author_email, message }) => ({
    sha: id,
    // Older servers list no parents here.
    isMerge: parents?.length ? parents.length > 1 : mergeSubject.test(message ?? ""),
    authorName: author_name ?? "",
    authorEmail: author_email ?? "",
    message: message ?? "",
  }));
}

async function readApprovals(api: ForgeApi, iid: number): Promise<GivenReview[]> {
  const approvals = await api.get({ path: `/merge_requests/${iid}/approvals`, schema: approvalsSchema });
  return approvals.approved_by.map(({ user, approved_at: at = null }) => ({
    reviewer: user?.username ?? null,
    isBot: botUsername.test(user?.username ?? ""),
    state: "approved",
    at,
  }));
}
