import { parentsOf, type FakePull } from "./fake-pull";
import { epochSeconds, sortPulls, type FakeVendor } from "./fake-vendor";

const project = "acme/shop";
const versions = ["2022-11-28", "2026-03-10"];
const maxCommits = 250;

const toSecond = (date: Date) => date.toISOString().replace(/\.\d+Z$/, "Z");
const refusal = (status: number, message: string) => ({ status, json: { message, status: `${status}` } });
const userOf = (login: string | null, isBot = false) =>
  login === null ? null : { login, type: isBot ? "Bot" : "User" };

export const fakeGitHub: FakeVendor = {
  apiPath: "/api/v3",
  project,
  route: /^\/repos\/(?<project>[^/]+\/[^/]+)\/pulls(?:\/(?<number>\d+)\/(?<part>commits|reviews))?$/,
  defaultPageSize: 30,

  refuse({ headers }, token) {
    const version = headers["x-github-api-version"];
    if (!headers["user-agent"]) return { status: 403, body: "Request forbidden by administrative rules." };
    if (version && !versions.includes(`${version}`)) return refusal(400, "The API version is not supported.");
    // A private repository is hidden from those who bring no token.
    if (!headers.authorization) return this.notFound;
    const isValid = [`Bearer ${token}`, `token ${token}`].includes(headers.authorization);
    return isValid ? undefined : refusal(401, "Bad credentials");
  },

  list(pulls, { url, headers }) {
    const { state = "open", sort = "created", direction } = Object.fromEntries(url.searchParams);
    const matching = pulls.filter((pull) => state === "all" || state === stateOf(pull));
    const timeOf = (pull: FakePull) =>
      Date.parse(toSecond(sort === "updated" ? pull.updatedAt : pull.createdAt));
    const descending = direction ? direction === "desc" : sort === "created";
    return sortPulls(matching, timeOf, descending).map((pull) => ({
      number: pull.number,
      state: stateOf(pull),
      html_url: `${url.origin}/${project}/pull/${pull.number}`,
      user: userOf(pull.author),
      head: { ref: pull.branch },
      base: { ref: "main" },
      labels: pull.labels.map((name) => ({ name })),
      created_at: toSecond(pull.createdAt),
      updated_at: toSecond(pull.updatedAt),
      merged_at: pull.state === "merged" ? toSecond(pull.mergedAt) : null,
      // As on the day that the old version is no longer the default.
      ...(headers["x-github-api-version"] === versions[0] && { merge_commit_sha: pull.sha }),
      ...pull.raw,
    }));
  },

  part({ commits, reviews }, part) {
    if (part === "commits") {
      return commits.slice(0, maxCommits).map((commit) => ({
        sha: commit.sha,
        parents: parentsOf(commit).map((sha) => ({ sha })),
        commit: { author: { name: commit.authorName, email: commit.authorEmail }, message: commit.message },
      }));
    }
    return reviews.map(({ reviewer, isBot, state, at }) => ({
      user: userOf(reviewer, isBot),
      state: state.toUpperCase(),
      ...(at && state !== "pending" && { submitted_at: toSecond(at) }),
    }));
  },

  quotaHeaders: ({ remaining, resetAt }) => ({
    "x-ratelimit-remaining": `${remaining}`,
    "x-ratelimit-reset": epochSeconds(resetAt),
  }),
  overQuota: () => refusal(403, "API rate limit exceeded for user ID 1."),
  tooFast: refusal(403, "You have exceeded a secondary rate limit."),
  notFound: refusal(404, "Not Found"),
};

function stateOf({ state }: FakePull) {
  return state === "open" ? "open" : "closed";
}
