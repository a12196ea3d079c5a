import type { Forge } from "./types";

export function commitUrl(forge: Forge, sha: string): string {
  return `${projectUrl(forge)}/${forge.kind === "github" ? "commit" : "-/commit"}/${sha}`;
}

export function pullUrl(forge: Forge, number: number): string {
  return `${projectUrl(forge)}/${forge.kind === "github" ? "pull" : "-/merge_requests"}/${number}`;
}

/** The root of the pages that belong to an API, with no slash at the end. */
export function siteOf(api: string): string {
  return api
    .replace(/^https:\/\/api\.(github\.com|[^./]+\.ghe\.com)$/, "https://$1")
    .replace(/\/api\/v\d$/, "");
}

function projectUrl({ api, project }: Forge): string {
  return `${siteOf(api)}/${project}`;
}
