import { mkdir, rm } from "node:fs/promises";
import { pipeline } from "node:stream/promises";
import { runGit, startGit } from "@/lib/ingest/connectors/git/run-git";
import type { InventedCommit } from "./invent-history";

const dataOf = (text: string): string => `data ${Buffer.byteLength(text)}\n${text}\n`;

function* fastImportOf(commits: Iterable<InventedCommit>): Generator<string> {
  for (const { at, author, message, files } of commits) {
    yield `commit refs/heads/main\ncommitter ${author} ${Math.floor(at / 1000)} +0000\n${dataOf(message)}`;
    for (const [path, text] of Object.entries(files)) yield `M 100644 inline ${path}\n${dataOf(text)}`;
  }
}

/** Makes a bare repository of the commits, and gives their hashes, oldest first. */
export async function writeHistory(gitDir: string, commits: Iterable<InventedCommit>): Promise<string[]> {
  await rm(gitDir, { recursive: true, force: true });
  await mkdir(gitDir, { recursive: true });
  await runGit({ gitDir }, ["init", "--quiet", "--bare", "--template=", "--initial-branch=main"]);
  const git = startGit({ gitDir }, ["fast-import", "--quiet"]);
  git.stdout.resume();
  await pipeline(fastImportOf(commits), git.stdin);
  const failure = await git.ended;
  if (failure) throw failure;
  return (await runGit({ gitDir }, ["rev-list", "--reverse", "main"])).toString().trim().split("\n");
}
