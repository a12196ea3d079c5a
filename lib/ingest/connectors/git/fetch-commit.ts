import { existsSync } from "node:fs";
import { join } from "node:path";
import { fieldError } from "../field-error";
import { refNotFound, remoteArguments, type RemoteRefs, type Target } from "./remote";
import { GitFailure, runGit, type GitContext } from "./run-git";

/** Points at the last complete fetch, which lets the next one ask only for what is new. */
const syncedRef = "refs/synced/tip";
const fetchTimeLimitSeconds = 15 * 60;

/** Brings the target into the cache, with the history that dates come from, and returns its commit id. */
export async function fetchCommit(
  context: GitContext,
  remote: string,
  refs: RemoteRefs,
  target: Target,
): Promise<string> {
  if ("commitPrefix" in target) return fetchById(context, remote, refs, target.commitPrefix);
  // A shallow remote may have gained history since, though its tip is the same.
  if (!isShallow(context) && (await commitOf(context, syncedRef)) === target.id) return target.id;

  await fetchTip(context, remote, target.refName);
  const commit = await commitOf(context, syncedRef);
  if (commit) return commit;
  throw fieldError("ref_not_found", "ref", `${target.refName} does not point at a commit.`);
}

async function fetchById(
  context: GitContext,
  remote: string,
  refs: RemoteRefs,
  prefix: string,
): Promise<string> {
  const synced = await commitOf(context, syncedRef);
  if (synced?.startsWith(prefix) && !isShallow(context)) return synced;

  const isFullId = [...refs.values()].some((id) => id.length === prefix.length);
  const fetched = isFullId && (await succeeds(fetchTip(context, remote, prefix)));
  // An abbreviation cannot be asked for, and some servers refuse full ids too: search every ref.
  if (!fetched) await fetchAll(context, remote);

  const commit = await commitOf(context, prefix);
  if (!commit) throw refNotFound(refs, prefix);
  await runGit(context, ["update-ref", syncedRef, commit]);
  return commit;
}

function fetchTip(context: GitContext, remote: string, name: string): Promise<void> {
  return fetchRefs(context, remote, [`+${name}:${syncedRef}`]);
}

function fetchAll(context: GitContext, remote: string): Promise<void> {
  const refspecs = ["+refs/heads/*:refs/history/heads/*", "+refs/tags/*:refs/history/tags/*"];
  return fetchRefs(context, remote, refspecs, ["--prune"]);
}

export async function fetchRefs(
  context: GitContext,
  remote: string,
  refspecs: string[],
  flags: string[] = [],
): Promise<void> {
  // Both accept a remote that is itself a shallow clone.
  const depth = isShallow(context) ? "--unshallow" : "--update-shallow";
  const args = ["fetch", "--quiet", "--no-tags", depth, ...flags, ...remoteArguments(remote), ...refspecs];
  await runGit(context, args, { timeLimitSeconds: fetchTimeLimitSeconds });
}

function isShallow({ gitDir }: GitContext): boolean {
  return existsSync(join(gitDir, "shallow"));
}

export async function commitOf(context: GitContext, name: string): Promise<string | null> {
  try {
    const output = await runGit(context, ["rev-parse", "--verify", "--end-of-options", `${name}^{commit}`]);
    return output.toString().trim();
  } catch (error) {
    if (!(error instanceof GitFailure)) throw error;
    if (!/short object ID \w+ is ambiguous/i.test(error.message)) return null;
    throw fieldError("ref_not_found", "ref", `Several commits start with ${name}. Give more of the id.`);
  }
}

async function succeeds(command: Promise<void>): Promise<boolean> {
  try {
    await command;
    return true;
  } catch (error) {
    if (error instanceof GitFailure) return false;
    throw error;
  }
}
