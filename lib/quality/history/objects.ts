import { BlobReader } from "@/lib/ingest/connectors/git/blob-reader";
import { type GitContext, GitFailure, runGit } from "@/lib/ingest/connectors/git/run-git";

export const LONG_RUN = { timeLimitSeconds: 15 * 60 };

/** Null where git fails, as it does for want of an object. A time limit or a stop still throws. */
export function unlessGitFails<Result>(work: Promise<Result>): Promise<Result | null> {
  return work.catch((error: unknown) => {
    if (error instanceof GitFailure) return null;
    throw error;
  });
}

/** The size in bytes of each of the objects that the repository has. */
export async function sizesOf(git: GitContext, ids: string[]): Promise<Map<string, number>> {
  if (ids.length === 0) return new Map();
  const output = await runGit(git, ["cat-file", "--buffer", "--batch-check=%(objectname) %(objectsize)"], {
    ...LONG_RUN,
    input: `${ids.join("\n")}\n`,
  });
  const found = output.toString().matchAll(/^(\w+) (\d+)$/gm);
  return new Map(Array.from(found, ([, id = "", size]) => [id, Number(size)]));
}

/** Leaves out those that are missing or larger than `maxBytes`. */
export async function readBlobs(
  git: GitContext,
  ids: string[],
  maxBytes: number,
): Promise<Map<string, Buffer>> {
  const present = [...(await sizesOf(git, ids))].filter(([, size]) => size <= maxBytes);
  if (present.length === 0) return new Map();
  const reader = new BlobReader(git);
  try {
    return new Map(
      await Promise.all(present.map(async ([id]) => [id, Buffer.from(await reader.read(id))] as const)),
    );
  } finally {
    await reader.close();
  }
}

/** Blob ids by path. */
export async function listFiles(git: GitContext, commit: string): Promise<Map<string, string>> {
  const output = await runGit(git, ["ls-tree", "-r", "-z", "--full-tree", commit], LONG_RUN);
  const entries = output.toString().matchAll(/\d+ blob (\w+)\t([^\0]+)\0/g);
  return new Map(Array.from(entries, ([, id = "", path = ""]) => [path, id]));
}

export async function reaches(git: GitContext, commit: string, ancestor: string): Promise<boolean> {
  return (await unlessGitFails(runGit(git, ["merge-base", "--is-ancestor", ancestor, commit]))) !== null;
}
