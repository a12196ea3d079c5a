import { countLineFeeds, splitLines } from "@/lib/ingest/passages/lines";
import { messageOf } from "@/lib/platform/errors";
import { fileFault } from "./faults";
import type { FileRecord, RowProblem } from "./types";

/** The names under which an API's request or answer holds its list. */
const listNames = ["defects", "tags", "traces", "rows", "records", "items", "issues", "data"];

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** The text without its comment lines, or null for a table, even one under a title such as `[Q3] Defects`. */
export function asJson(text: string): string | null {
  const json = text.replace(/(?<=^|\n)[ \t]*\/\/[^\n]*/g, "");
  return /^\s*(?:\{\s*(?:["'}/]|\w+\s*:|$)|\[\s*(?:["[\]{/]|$))/.test(json) ? json : null;
}

function parsed(text: string): { value: unknown } | { fault: string } {
  try {
    return { value: JSON.parse(text) };
  } catch (error) {
    return { fault: messageOf(error) };
  }
}

function recordOf(value: unknown, line: number): FileRecord | RowProblem {
  return isObject(value)
    ? { line, entries: Object.entries(value) }
    : { line, message: "Give a JSON object." };
}

/** In valid JSON, the line on which each item starts: of the root array, or of the root's member `name`. */
function itemLines(json: string, name?: string): number[] {
  const lines: number[] = [];
  let line = 1;
  let depth = 0;
  let member = "";
  let stringStart = -1;
  let expectsItem = false;
  for (let at = 0; at < json.length; at++) {
    const character = json.charAt(at);
    if (stringStart !== -1) {
      if (character === "\\") at++;
      if (character !== '"') continue;
      if (depth === 1) member = json.slice(stringStart + 1, at);
      stringStart = -1;
      continue;
    }
    if (character === "\n") line++;
    if (character <= " ") continue;
    if (expectsItem) lines.push(line);
    if (character === '"') stringStart = at;
    if (character === "[" || character === "{") depth++;
    if (character === "]" || character === "}") depth--;
    const isInList = name === undefined ? depth === 1 : depth === 2 && member === name;
    expectsItem = isInList && (character === "[" || character === ",");
  }
  return lines;
}

function* documentRecords(
  json: string,
  value: unknown,
  firstLine: number,
): Generator<FileRecord | RowProblem> {
  const members = isObject(value) ? value : {};
  // A row may have a list of its own, such as a defect's tags.
  const isRow = ["id", "key", "commit", "pull"].some((field) => field in members);
  const name = isRow ? undefined : listNames.find((candidate) => Array.isArray(members[candidate]));
  const list = name ? members[name] : value;
  if (!Array.isArray(list)) {
    yield recordOf(value, firstLine + countLineFeeds(json.slice(0, json.search(/\S/))));
    return;
  }
  const lines = itemLines(json, name);
  for (const [position, item] of list.entries()) yield recordOf(item, firstLine - 1 + (lines[position] ?? 1));
}

function invalidJson(text: string, fault: string): Error {
  const position = /at position (\d+)/.exec(fault)?.[1];
  const where = position ? ` on line ${1 + countLineFeeds(text.slice(0, Number(position)))}` : "";
  return fileFault(
    `The file is not valid JSON${where}. Check that it is whole, and has no NaN or trailing comma.`,
  );
}

/** Reads one object, an array, JSON Lines, or indented objects one after another, as `jq` prints them. */
export function* jsonRecords(text: string): Generator<FileRecord | RowProblem> {
  const whole = parsed(text);
  if ("value" in whole) return yield* documentRecords(text, whole.value, 1);

  const pieces = /^\s*\{[ \t]*\n/.test(text) ? text.split(/(?<=\n)(?=\{)/) : splitLines(text);
  // One fault spoils all of an array, although its last item may be a valid line.
  const [first = "", second = ""] = pieces.filter((piece) => piece.trim());
  const isSequence = "value" in parsed(first) || (/^\s*\{[^[]*$/.test(first) && "value" in parsed(second));
  if (!isSequence) throw invalidJson(text, whole.fault);

  let line = 1;
  for (const piece of pieces) {
    if (piece.trim()) {
      const result = parsed(piece);
      if ("value" in result) yield* documentRecords(piece, result.value, line);
      else yield { line, message: "The record is not valid JSON. Check that it is whole, and on one line." };
    }
    line += countLineFeeds(piece);
  }
}
