import { unique } from "@/lib/platform/collections";
import { linesOf, readHeading } from "../history/message";
import type { Commit } from "../history/types";
import { builtInMarks, type Mark, type MarkKind, UNKNOWN_TOOL } from "../rules/marks";

/** No mark is as long, and no pattern should have to cross a longer line. */
const MAX_LINE = 500;

export interface Evidence {
  tool: string;
  /** A kind of mark, a git-ai note, another system's tag, or a person's word on one of its commits. */
  kind: MarkKind | "note" | "tag" | "correction";
  /** The line, address, branch or label, as it was found. */
  text: string;
  commit: string | null;
}

export interface MarkFinder {
  inCommit(commit: Commit): Evidence[];
  inPull(pull: { branch: string; labels: string[] }): Evidence[];
  /** The known tools that a name such as "GitHub Copilot" holds as words, or else the unknown one. */
  toolsOf(name: string): string[];
}

const plainAddress = (address: string): string =>
  address
    .trim()
    .toLowerCase()
    .replace(/^(?:\d+\+)?(.+)@users\.noreply\.github\.com$/, "~$1");

const plainTrailer = (line: string): string => line.toLowerCase().replace(/\s*:\s*/, ":");

/** Without its emoji, its link's target and a full stop. */
const plainFooter = (line: string): string =>
  line
    .toLowerCase()
    .replace(/\[([^\]]*)\]\([^)]*\)/g, "$1")
    .replace(/[(<]?https?:\/\/\S+/g, "")
    .replace(/^:\w+:/, "")
    .replace(/^[^\p{L}\p{N}>"'`“]+|[^\p{L}\p{N}"'`”]+$/gu, "");

const spacedWords = (text: string): string => ` ${text.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, " ")} `;

const spellings: Record<MarkKind, (text: string) => string> = {
  address: plainAddress,
  trailer: plainTrailer,
  footer: plainFooter,
  branch: (text) => text.toLowerCase(),
  author: (text) => text.toLowerCase(),
  label: (text) => text.toLowerCase(),
};

function matches(kind: MarkKind, found: string, wanted: string): boolean {
  if (kind === "branch") return found.startsWith(wanted);
  if (kind === "author") return found.endsWith(wanted);
  if (kind !== "trailer") return found === wanted;
  // `Made-with: Cursor 2.1` has the mark, and `Made-with: Cursory` has not.
  return found.startsWith(wanted) && (wanted.endsWith(":") || !/\w/.test(found[wanted.length] ?? ""));
}

export function markFinder(marks: Mark[]): MarkFinder {
  const wanted = new Map<MarkKind, Mark[]>();
  for (const { tool, kind, value } of marks)
    wanted.set(kind, [...(wanted.get(kind) ?? []), { tool, kind, value: spellings[kind](value) }]);
  const knownTools = unique([...builtInMarks, ...marks].map(({ tool }) => tool));

  function find(kind: MarkKind, value: string, commit: string | null, text = value): Evidence[] {
    const found = spellings[kind](value);
    return (wanted.get(kind) ?? [])
      .filter((mark) => found !== "" && matches(kind, found, mark.value))
      .map(({ tool }) => ({ tool, kind, text, commit }));
  }

  function namedTools(name: string): string[] {
    const words = spacedWords(name);
    return knownTools.filter((tool) => words.includes(spacedWords(tool)));
  }

  function toolsOf(name: string): string[] {
    const named = namedTools(name);
    return named.length > 0 ? named : [UNKNOWN_TOOL];
  }

  function inLine(line: string, commit: string): Evidence[] {
    const own = [...find("trailer", line, commit), ...find("footer", line, commit)];
    const [, role = "", value = ""] = /^(co-authored|assisted|generated)-by\s*:\s*(\S.*)/i.exec(line) ?? [];
    if (own.length > 0 || !role) return own;
    const address = /<([^<>]*@[^<>]*)>/.exec(value)?.[1];
    if (address !== undefined) return find("address", address, commit, line);
    if (/^co/i.test(role)) return find("address", value.split(/\s/).at(-1) ?? "", commit, line);
    // `Generated-by: protoc` names no AI.
    const tools = /^assisted/i.test(role) ? toolsOf(value) : namedTools(value);
    return tools.map((tool) => ({ tool, kind: "trailer", text: line, commit }));
  }

  return {
    toolsOf,
    inCommit({ sha, authorName, authorEmail, message }) {
      const { branch } = readHeading(message);
      return [
        ...find("address", authorEmail, sha, `Author: ${authorEmail}`),
        ...find("author", authorName, sha, "The author's name"),
        ...(branch ? find("branch", branch, sha) : []),
        ...linesOf(message).flatMap((line) => (line && line.length <= MAX_LINE ? inLine(line, sha) : [])),
      ];
    },
    inPull: ({ branch, labels }) => [
      ...find("branch", branch, null),
      ...labels.flatMap((label) => find("label", label, null)),
    ],
  };
}
