import { devNull } from "node:os";
import { isAbsolute } from "node:path";
import type { AppError } from "@/lib/platform/errors";
import { fieldError } from "../field-error";
import { isLegalRef, isTagPattern } from "../ref-name";
import type { Connection } from "./connection";
import { runGit } from "./run-git";
import { newestTag, tagPrefix } from "./tag-pattern";

/** Object ids by full ref name. An annotated tag has the id of what it points at. */
export type RemoteRefs = Map<string, string>;

export type Target = ({ refName: string; id: string } | { commitPrefix: string }) & {
  /** The tag that a pattern led to. */
  label?: string;
};

const refsToSuggest = 8;

/** The end of a command line that talks to the remote; only ref patterns may follow it. */
export function remoteArguments(remote: string): string[] {
  // Git refuses another user's repository lest its hooks run. upload-pack, all that runs there, runs none.
  const trust = isAbsolute(remote) ? ["--upload-pack=git -c 'safe.directory=*' upload-pack"] : [];
  return [...trust, "--", remote];
}

export async function listRemoteRefs(
  { url, variables, secrets }: Connection,
  ref: string | null,
  signal: AbortSignal | undefined,
  moreRefs: string[] = [],
): Promise<RemoteRefs> {
  // Asked outside the cache, so that a remote that is down and a cache that is damaged are told apart.
  const context = { gitDir: devNull, variables, secrets, signal };
  const patterns = ["HEAD", "refs/heads/*", "refs/tags/*", ...(ref?.startsWith("refs/") ? [ref] : [])];
  const output = await runGit(context, ["ls-remote", ...remoteArguments(url), ...patterns, ...moreRefs]);
  const refs: RemoteRefs = new Map();
  for (const [, id, name] of output.toString().matchAll(/^([\da-f]{40,64})\t(.+?)(?:\^\{\})?$/gm)) {
    if (id && name && isLegalRef(name)) refs.set(name, id);
  }
  if (refs.size === 0) {
    throw fieldError("no_documents", "location", `The repository ${url} is empty: it has no commits.`);
  }
  return refs;
}

/** A branch wins over a tag of the same name, and both over a commit id. */
export function findTarget(refs: RemoteRefs, ref: string | null): Target {
  if (ref !== null && isTagPattern(ref)) {
    const tag = newestTag(refs.keys(), ref);
    if (tag === null) throw refNotFound(refs, ref);
    return { ...findTarget(refs, tagPrefix + tag), label: tag };
  }
  const candidates = ref === null ? defaultBranches(refs) : [ref, `refs/heads/${ref}`, `refs/tags/${ref}`];
  for (const refName of candidates) {
    const id = refs.get(refName);
    if (id) return { refName, id };
  }
  if (ref !== null && /^[\da-f]{4,64}$/i.test(ref)) return { commitPrefix: ref.toLowerCase() };
  throw refNotFound(refs, ref);
}

export function refNotFound(refs: RemoteRefs, ref: string | null): AppError {
  const names = [...refs.keys()].flatMap((name) => /^refs\/(?:heads|tags)\/(.+)/.exec(name)?.[1] ?? []);
  const more = names.length > refsToSuggest ? ` and ${names.length - refsToSuggest} more` : "";
  const existing = names.length > 0 ? ` It has ${names.slice(0, refsToSuggest).join(", ")}${more}.` : "";
  return fieldError("ref_not_found", "ref", `The repository has no ${describeRef(ref)}.${existing}`);
}

function describeRef(ref: string | null): string {
  if (ref === null) return "default branch, so name a ref";
  return isTagPattern(ref) ? `tag that matches ${ref}` : `branch, tag or commit ${ref}`;
}

/** A bare repository's HEAD often names a branch that nobody ever pushed. */
function defaultBranches(refs: RemoteRefs): string[] {
  const branches = [...refs.keys()].filter((name) => name.startsWith("refs/heads/"));
  return ["HEAD", ...(branches.length === 1 ? branches : ["refs/heads/main", "refs/heads/master"])];
}
