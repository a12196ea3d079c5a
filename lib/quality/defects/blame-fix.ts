import { createInterface } from "node:readline";
import {
  type GitContext,
  GitFailure,
  limitTime,
  runGit,
  startGit,
} from "@/lib/ingest/connectors/git/run-git";
import { inBatches } from "@/lib/platform/collections";
import { canHoldDefect } from "../history/file-kinds";
import { isBlankOrComment } from "./comment-lines";

const TIME_LIMIT_SECONDS = 120;
/** Keeps a command line short. */
const RANGES_A_CALL = 2000;

/** The latest change to have written any of the lines that a fix took out of one file. */
export interface Suspect {
  sha: string;
  path: string;
  /** In the file as it was just before the fix. */
  line: number;
}

const escapes: Record<string, string> = { a: "\x07", b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v" };

/** Git quotes a name that holds a quote or a control character, and ends one that holds a space with a tab. */
function oldPathOf(header: string): string | null {
  const name = header.slice("--- ".length).replace(/\t$/, "");
  const plain = name.startsWith('"')
    ? name
        .slice(1, -1)
        .replace(/\\(\d{3}|.)/g, (_, code: string) =>
          code.length === 3 ? String.fromCharCode(parseInt(code, 8)) : (escapes[code] ?? code),
        )
    : name;
  return plain.startsWith("a/") ? plain.slice(2) : null;
}

/** By file, the ranges of old lines that a diff without context removes or alters, where they are code. */
export function removedCode(diff: string): Map<string, [number, number][]> {
  const removed = new Map<string, [number, number][]>();
  let path: string | null = null;
  // Zero in a file's header, where `--- ` starts a name and not a removed line.
  let line = 0;
  for (const text of diff.split("\n")) {
    if (text.startsWith("diff --git ")) [path, line] = [null, 0];
    else if (text.startsWith("@@ ")) line = Number(/-(\d+)/.exec(text)?.[1]);
    else if (line === 0 && text.startsWith("--- ")) path = oldPathOf(text);
    else if (line > 0 && text.startsWith(" ")) line++;
    else if (line > 0 && text.startsWith("-")) {
      if (path !== null && canHoldDefect(path) && !isBlankOrComment(path, text.slice(1))) {
        const ranges = removed.get(path) ?? [];
        const last = ranges.at(-1);
        if (last?.[1] === line - 1) last[1] = line;
        else removed.set(path, ranges).get(path)?.push([line, line]);
      }
      line++;
    }
  }
  return removed;
}

/** Blame works back from the newest change, so its first answer is the one wanted and the rest is spared. */
async function latestWriter(
  git: GitContext,
  commit: string,
  path: string,
  ranges: [number, number][],
): Promise<Suspect> {
  const lines = ranges.map(([first, last]) => `-L${first},${last}`);
  const blame = startGit(git, [
    "blame",
    "-w",
    "--first-parent",
    "--incremental",
    ...lines,
    commit,
    "--",
    path,
  ]);
  const timer = limitTime(blame, TIME_LIMIT_SECONDS);
  try {
    for await (const answer of createInterface({ input: blame.stdout })) {
      const [sha = "", , line] = answer.split(" ");
      return { sha, path, line: Number(line) };
    }
    throw (await blame.ended) ?? new GitFailure("blame gave no answer");
  } finally {
    clearTimeout(timer);
    blame.stop(null);
    blame.stdout.resume();
    await blame.ended;
  }
}

/** Throws if git lacks an object, or takes too long. */
export async function findSuspects(git: GitContext, fix: string, parent: string): Promise<Suspect[]> {
  const args = ["-c", "core.quotePath=false", "diff-tree", "-r", "-w", "-M", "-U0", "--ignore-submodules"];
  const diff = await runGit(git, [...args, parent, fix], { timeLimitSeconds: TIME_LIMIT_SECONDS });
  const suspects: Suspect[] = [];
  for (const [path, ranges] of removedCode(diff.toString()))
    for (const some of inBatches(ranges, RANGES_A_CALL))
      suspects.push(await latestWriter(git, parent, path, some));
  return suspects;
}
