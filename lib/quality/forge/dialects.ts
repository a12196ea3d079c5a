import type { Forge } from "./types";

/** What differs between the vendors in every call, whatever it asks for. */
export interface Dialect {
  name: string;
  pullNoun: string;
  projectPath(project: string): string;
  headers: Record<string, string>;
  /** Before `remaining` and `reset`. */
  limitHeaderPrefix: string;
  tokenHint: string;
}

export const dialects: Record<Forge["kind"], Dialect> = {
  github: {
    name: "GitHub",
    pullNoun: "pull request",
    projectPath: (project) => `/repos/${project.split("/").map(encodeURIComponent).join("/")}`,
    // Later versions drop `merge_commit_sha`.
    headers: { accept: "application/vnd.github+json", "x-github-api-version": "2022-11-28" },
    limitHeaderPrefix: "x-ratelimit-",
    tokenHint:
      "A fine-grained token needs read access to the repository's pull requests; a classic one needs the repo scope.",
  },
  gitlab: {
    name: "GitLab",
    pullNoun: "merge request",
    projectPath: (project) => `/projects/${encodeURIComponent(project)}`,
    headers: { accept: "application/json" },
    limitHeaderPrefix: "ratelimit-",
    tokenHint: "The token needs the read_api scope and at least the Reporter role in the project.",
  },
};
