import { posix } from "node:path";
import { type GitContext, runGit } from "@/lib/ingest/connectors/git/run-git";
import { unique } from "@/lib/platform/collections";
import { isLockFile, isTestFile } from "./file-kinds";
import { LONG_RUN, sizesOf, unlessGitFails } from "./objects";
import type { Step } from "./read-commits";

/** Past this many, a change keeps one path for each folder, which is enough to name its services. */
const MAX_PATHS = 1000;
const SUBMODULE = "160000";

export interface Extent {
  size: number | null;
  paths: string[];
  touchesTests: boolean;
}

function diffTree(git: GitContext, steps: Step[], flags: string[]): Promise<Buffer | null> {
  const input = steps.map(({ sha, parent }) => (parent ? `${sha} ${parent}\n` : `${sha}\n`)).join("");
  const args = ["diff-tree", "--stdin", "--root", "--always", "-r", "-z", ...flags];
  return unlessGitFails(runGit(git, args, { ...LONG_RUN, input }));
}

/** Git gives up on all the steps at the first object that it lacks, so they are halved until the rest pass. */
async function diffWhatExists(git: GitContext, steps: Step[], flags: string[]): Promise<string> {
  const output = await diffTree(git, steps, flags);
  if (output || steps.length <= 1) return output?.toString() ?? "";
  const half = steps.length >> 1;
  const older = await diffWhatExists(git, steps.slice(0, half), flags);
  return older + (await diffWhatExists(git, steps.slice(half), flags));
}

function extentOf(size: number | null, all: string[]): Extent {
  const paths = all.length > MAX_PATHS ? [...new Map(all.map((p) => [posix.dirname(p), p])).values()] : all;
  return { size, paths, touchesTests: all.some(isTestFile) };
}

function parseCounts(output: string): Map<string, Extent> {
  const changes = new Map<string, { size: number; paths: string[] }>();
  const fields = output.split("\0");
  let change = { size: 0, paths: [] as string[] };
  for (let index = 0; index < fields.length - 1; index++) {
    const field = fields[index] ?? "";
    const [, added, deleted, path] = /^([\d-]+)\t([\d-]+)\t(.*)$/s.exec(field) ?? [];
    if (path === undefined) {
      changes.set(field, (change = { size: 0, paths: [] }));
      continue;
    }
    // A rename's two names follow as fields of their own. A binary's counts are dashes.
    const names = path ? [path] : [fields[++index] ?? "", fields[++index] ?? ""];
    if (!names.some(isLockFile)) change.size += (Number(added) || 0) + (Number(deleted) || 0);
    change.paths.push(...names);
  }
  return new Map([...changes].map(([sha, { size, paths }]) => [sha, extentOf(size, paths)]));
}

function parseRaw(output: string): Map<string, { paths: string[]; blobs: string[] }> {
  const changes = new Map<string, { paths: string[]; blobs: string[] }>();
  let change = { paths: [] as string[], blobs: [] as string[] };
  const entries = output.matchAll(/:(\d+) (\d+) (\w+) (\w+) \w+\0([^\0]*)\0|(\w+)\0/g);
  for (const [, oldMode, newMode, before = "", after = "", path = "", sha] of entries) {
    if (sha) changes.set(sha, (change = { paths: [], blobs: [] }));
    else change.paths.push(path);
    const blobs = [oldMode === SUBMODULE ? "" : before, newMode === SUBMODULE ? "" : after];
    change.blobs.push(...blobs.filter((id) => /[^0]/.test(id)));
  }
  return changes;
}

/** Trees alone tell which paths changed, and which steps have every blob that counting lines needs. */
async function readAroundGaps(git: GitContext, steps: Step[]): Promise<Map<string, Extent>> {
  const trees = await sizesOf(
    git,
    steps.map(({ tree }) => tree),
  );
  const rooted = steps.filter(({ tree }) => trees.has(tree));
  const raw = parseRaw(await diffWhatExists(git, rooted, ["--raw", "--no-renames"]));
  const present = await sizesOf(git, unique([...raw.values()].flatMap(({ blobs }) => blobs)));
  const whole = steps.filter(({ sha }) => raw.get(sha)?.blobs.every((id) => present.has(id)));
  return new Map([
    ...[...raw].map(([sha, { paths }]) => [sha, extentOf(null, paths)] as const),
    ...parseCounts(await diffWhatExists(git, whole, ["-M", "--numstat"])),
  ]);
}

/** What each step changed against its first parent. A step is absent if even its paths cannot be known. */
export async function readExtents(git: GitContext, steps: Step[]): Promise<Map<string, Extent>> {
  const output = await diffTree(git, steps, ["-M", "--numstat"]);
  return output ? parseCounts(output.toString()) : readAroundGaps(git, steps);
}
