import { fakeSha, parentsOf, type FakePull } from "./fake-pull";
import { epochSeconds, sortPulls, type FakeVendor } from "./fake-vendor";

const project = "acme/retail/shop";

const userOf = (username: string | null) => (username === null ? null : { username, state: "active" });
const retryLater = { status: 429, body: "Retry later\n" };

export const fakeGitLab: FakeVendor = {
  apiPath: "/api/v4",
  project,
  route: /^\/projects\/(?<project>[^/]+)\/merge_requests(?:\/(?<number>\d+)\/(?<part>commits|approvals))?$/,
  defaultPageSize: 20,

  refuse({ headers }, token) {
    const given = headers["private-token"] ?? headers.authorization?.replace(/^Bearer /, "");
    // A private project is hidden from those who bring no token.
    if (!given) return this.notFound;
    return given === token ? undefined : { status: 401, json: { message: "401 Unauthorized" } };
  },

  list(pulls, { url }) {
    const {
      state = "all",
      order_by: order,
      sort,
      updated_after: after,
    } = Object.fromEntries(url.searchParams);
    const matching = pulls.filter(
      (pull) => (state === "all" || state === stateOf(pull)) && (!after || pull.updatedAt >= new Date(after)),
    );
    const timeOf = (pull: FakePull) => (order === "updated_at" ? pull.updatedAt : pull.createdAt).getTime();
    return sortPulls(matching, timeOf, sort !== "asc").map((pull) => ({
      id: 9000 + pull.number,
      iid: pull.number,
      state: stateOf(pull),
      web_url: `${url.origin}/${project}/-/merge_requests/${pull.number}`,
      author: userOf(pull.author),
      source_branch: pull.branch,
      target_branch: "main",
      labels: pull.labels,
      created_at: pull.createdAt,
      updated_at: pull.updatedAt,
      merged_at: pull.state === "merged" ? pull.mergedAt : null,
      merge_commit_sha: pull.method === "merge" ? pull.sha : null,
      squash_commit_sha: pull.method === "squash" ? pull.sha : null,
      sha: pull.method === "rebase" || pull.sha === null ? pull.sha : fakeSha(`head of ${pull.number}`),
      ...pull.raw,
    }));
  },

  part({ commits, reviews }, part) {
    if (part === "commits") {
      return commits.toReversed().map((commit) => ({
        id: commit.sha,
        parent_ids: parentsOf(commit),
        author_name: commit.authorName,
        author_email: commit.authorEmail,
        message: commit.message,
      }));
    }
    const verdicts = reviews.filter(({ state }) => state !== "commented" && state !== "pending");
    const lastVerdicts = new Map(verdicts.map((review) => [review.reviewer, review]));
    const approvals = [...lastVerdicts.values()].filter(({ state }) => state === "approved");
    return {
      // True even with no approval, where no rule asks for one.
      approved: true,
      approved_by: approvals.map(({ reviewer, at }) => ({
        user: userOf(reviewer),
        ...(at && { approved_at: at }),
      })),
    };
  },

  quotaHeaders: ({ remaining, resetAt }) => ({
    "ratelimit-remaining": `${remaining}`,
    "ratelimit-reset": epochSeconds(resetAt),
  }),
  overQuota: ({ resetAt }) => ({
    ...retryLater,
    headers: { "retry-after": `${Math.ceil((resetAt.getTime() - Date.now()) / 1000)}` },
  }),
  tooFast: retryLater,
  notFound: { status: 404, json: { message: "404 Not Found" } },
};

function stateOf({ state }: FakePull) {
  return state === "open" ? "opened" : state;
}
