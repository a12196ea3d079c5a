import { appendFile, readFile } from "node:fs/promises";
import path from "node:path";
import { type GitContext, GitFailure, runGit } from "@/lib/ingest/connectors/git/run-git";
import { storable } from "@/lib/ingest/formats/decode";
import { LONG_RUN } from "./objects";
import type { Commit } from "./types";

/** Marks and reverts stand near either end of even the longest squash. */
const KEPT_AT_EACH_END = 32_000;
/** The start of the year 9998. Git takes any number for a time, and a period does not. */
const LAST_SECOND = Date.UTC(9998, 0) / 1000;

/** A commit on the first-parent line. */
export interface Step {
  sha: string;
  parent: string | null;
  tree: string;
  at: Date;
}

const shallowFile = ({ gitDir }: GitContext): string => path.join(gitDir, "shallow");

/** The commits whose parents are out of reach. */
export async function readBoundaries(git: GitContext): Promise<Set<string>> {
  return new Set((await readFile(shallowFile(git), "utf8").catch(() => "")).split("\n").filter(Boolean));
}

/** Where a commit is missing, the history ends at its child, as it would in a shallow clone. */
async function walk(git: GitContext, args: string[]): Promise<string> {
  for (;;) {
    try {
      return (await runGit(git, ["log", "--no-show-signature", ...args, "--"], LONG_RUN)).toString();
    } catch (error) {
      const child =
        error instanceof GitFailure && /traverse parents of commit (\w+)/.exec(error.message)?.[1];
      if (!child || (await readBoundaries(git)).has(child)) throw error;
      await appendFile(shallowFile(git), `${child}\n`);
    }
  }
}

/** Newest first, starting with `from`. */
export async function listSteps(git: GitContext, from: string, count: number): Promise<Step[]> {
  const output = await walk(git, ["--first-parent", `--max-count=${count}`, "--format=%H,%T,%ct,%P", from]);
  return Array.from(
    output.matchAll(/^(\w+),(\w+),(\d*),(\w*)/gm),
    ([, sha = "", tree = "", time, parent]) => ({
      sha,
      parent: parent || null,
      tree,
      at: new Date(Math.min(Number(time), LAST_SECOND) * 1000),
    }),
  );
}

/** As Postgres can hold it. */
function storedText(text: string): string {
  if (text.length <= 2 * KEPT_AT_EACH_END) return storable(text);
  return storable(`${text.slice(0, KEPT_AT_EACH_END)}…\n…${text.slice(-KEPT_AT_EACH_END)}`);
}

/** For each of a run of steps, oldest first: itself, then all that it reaches and its first parent does not. */
export async function readMembers(git: GitContext, steps: Step[]): Promise<Map<string, Commit[]>> {
  const [newest, before] = [steps.at(-1)?.sha ?? "", steps[0]?.parent];
  const format = ["-z", "--encoding=UTF-8", "--format=%H%n%P%n%an%n%ae%n%B"];
  const output = await walk(git, [...format, newest, ...(before ? [`^${before}`] : [])]);
  const unclaimed = new Map<string, { commit: Commit; parents: string[] }>();
  for (const record of output.split("\0")) {
    const [sha = "", parents = "", authorName = "", authorEmail = "", ...lines] = record.split("\n");
    const message = storedText(lines.join("\n"));
    const commit = { sha, isMerge: parents.includes(" "), authorName, authorEmail, message };
    if (sha) unclaimed.set(sha, { commit, parents: parents.split(" ") });
  }

  return new Map(
    steps.map(({ sha }) => {
      const members: Commit[] = [];
      const reached = [sha];
      for (const next of reached) {
        const found = unclaimed.get(next);
        if (!found) continue;
        unclaimed.delete(next);
        members.push(found.commit);
        reached.push(...found.parents);
      }
      return [sha, members];
    }),
  );
}
