import { existsSync } from "node:fs";
import { mkdir, readFile, rm, writeFile } from "node:fs/promises";
import path from "node:path";
import { fieldError } from "@/lib/ingest/connectors/field-error";
import { createCache, isCacheOf } from "@/lib/ingest/connectors/git/cache";
import { withConnection } from "@/lib/ingest/connectors/git/connect";
import type { Connection } from "@/lib/ingest/connectors/git/connection";
import { isRemoteFailure } from "@/lib/ingest/connectors/git/explain-failure";
import { commitOf, fetchCommit, fetchRefs } from "@/lib/ingest/connectors/git/fetch-commit";
import {
  findTarget,
  listRemoteRefs,
  refNotFound,
  type RemoteRefs,
  type Target,
} from "@/lib/ingest/connectors/git/remote";
import { type GitContext, GitFailure, runGit } from "@/lib/ingest/connectors/git/run-git";
import type { ConnectorOptions } from "@/lib/ingest/types";
import { unlessGitFails } from "./objects";

const NOTES_REF = "refs/notes/ai";

export interface History {
  git: GitContext;
  head: string;
  /** False for a tag or a commit, after which nothing can be seen however much time passes. */
  isBranch: boolean;
  /** The branch that a local repository is held to, whatever is checked out there later. */
  branch: string | null;
  notesHead: string | null;
}

export function cacheOf({ cacheDir, signal }: Pick<ConnectorOptions, "cacheDir" | "signal">): GitContext {
  return { gitDir: path.resolve(cacheDir, "repository.git"), signal };
}

function inFolder(git: GitContext, folder: string): GitContext {
  const inner = path.join(folder, ".git");
  return { ...git, gitDir: existsSync(inner) ? inner : folder };
}

async function localBranch(
  git: GitContext,
  folder: string,
  refs: RemoteRefs,
  known: string | null,
): Promise<string | null> {
  if (known && refs.has(known)) return known;
  const checkedOut = (await unlessGitFails(runGit(inFolder(git, folder), ["symbolic-ref", "HEAD"])))
    ?.toString()
    .trim();
  return checkedOut && refs.has(checkedOut) ? checkedOut : null;
}

/** A fetch fails whole for one missing object, and copies the rest. So a local repository is read in place. */
async function borrowObjects(git: GitContext, folder: string): Promise<void> {
  const output = await runGit(inFolder(git, folder), [
    "rev-parse",
    "--git-path",
    "objects",
    "--git-path",
    "shallow",
  ]);
  const [objects = "", shallow = ""] = output.toString().split("\n");
  await mkdir(path.join(git.gitDir, "objects/info"), { recursive: true });
  await writeFile(path.join(git.gitDir, "objects/info/alternates"), `${path.resolve(objects)}\n`);
  const boundaries = await readFile(shallow).catch(() => null);
  const own = path.join(git.gitDir, "shallow");
  await (boundaries ? writeFile(own, boundaries) : rm(own, { force: true }));
}

async function bringHead(
  git: GitContext,
  { url, variables, secrets }: Connection,
  refs: RemoteRefs,
  target: Target,
): Promise<string> {
  if (path.isAbsolute(url)) {
    await borrowObjects(git, url);
    const head = await commitOf(git, "id" in target ? target.id : target.commitPrefix);
    if (head) return head;
    if (!("id" in target)) throw refNotFound(refs, target.commitPrefix);
    throw fieldError("ref_not_found", "ref", `${target.refName} does not point at a commit that is there.`);
  }
  const remote = { ...git, variables, secrets };
  const notes = refs.get(NOTES_REF);
  if (notes && !(await commitOf(git, notes))) await fetchRefs(remote, url, [`+${NOTES_REF}:${NOTES_REF}`]);
  return fetchCommit(remote, url, refs, target);
}

function isBranch(refs: RemoteRefs, target: Target): boolean {
  if (!("id" in target)) return false;
  if (target.refName !== "HEAD") return !target.refName.startsWith("refs/tags/");
  return [...refs].some(([name, id]) => name.startsWith("refs/heads/") && id === target.id);
}

/** Brings a repository's history within reach, and lends it to `work`. */
export function withHistory<Result>(
  { location, ref, branch: known }: { location: string; ref: string | null; branch: string | null },
  options: ConnectorOptions,
  work: (history: History) => Promise<Result>,
): Promise<Result> {
  return withConnection(location, options, async (connection) => {
    const git = cacheOf(options);
    const refs = await listRemoteRefs(connection, ref, options.signal, [NOTES_REF]);
    const branch =
      ref === null && path.isAbsolute(connection.url)
        ? await localBranch(git, connection.url, refs, known)
        : null;
    const target = findTarget(refs, ref ?? branch);
    let head: string | null = null;
    if (await isCacheOf(git, location)) {
      head = await bringHead(git, connection, refs, target).catch((error: unknown) => {
        // A killed import leaves locks and half-written files. Starting over cures every kind.
        if (error instanceof GitFailure && !isRemoteFailure(error)) return null;
        throw error;
      });
    }
    if (head === null) {
      await createCache(git, location, refs);
      head = await bringHead(git, connection, refs, target);
    }
    return work({
      git,
      head,
      branch,
      isBranch: isBranch(refs, target),
      notesHead: refs.get(NOTES_REF) ?? null,
    });
  });
}
