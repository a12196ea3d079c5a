import { describe, expect, it } from "vitest";
import { MAX_ROWS } from "../report-fields";
import { readTags } from "./read-tags";

const read = (text) => readTags(Buffer.from(text));

it("reads a table, whose origin is the gateway unless it says otherwise", async () => {
  expect(await read("SHA;Merge request;Agent;Source\nABC1234;;claude;\n;!7;Pair 👩‍💻;survey\n;8;;\n")).toEqual({
    rows: [
      { commit: "abc1234", tool: "claude", origin: "gateway", line: 2 },
      { pull: 7, tool: "Pair 👩‍💻", origin: "survey", line: 3 },
    ],
    problems: [{ line: 4, message: "tool: Required." }],
  });
});

it("reads a JSON row that lists files", async () => {
  const { rows } = await read('[{"pull":7,"tool":"codex","files":["a.ts"]}]');
  expect(rows).toEqual([{ pull: 7, tool: "codex", origin: "gateway", line: 1 }]);
});

it("refuses a table without a tool", async () => {
  await expect(read("commit\nabc1234\n")).rejects.toThrow('needs a column named "tool"');
});

describe("Agent Trace", () => {
  const revision = "a".repeat(40);
  const tag = { commit: revision, tool: "cursor", origin: "agent-trace", line: 1 };
  const trace = (type, more = {}, rangeType?) => ({
    version: "0.1.0",
    id: "1",
    vcs: { type: "git", revision },
    tool: { name: "cursor", version: "2" },
    files: [
      {
        path: "a.ts",
        conversations: [
          {
            contributor: { type },
            ranges: [{ start_line: 1, end_line: 2, contributor: rangeType && { type: rangeType } }],
          },
        ],
      },
    ],
    ...more,
  });
  const readTraces = (...records) => read(records.map((record) => JSON.stringify(record)).join("\n"));

  it("reads one record and an array", async () => {
    expect((await read(JSON.stringify(trace("ai"), null, 2))).rows).toEqual([tag]);
    expect((await read(JSON.stringify([trace("human"), trace("ai")]))).rows).toEqual([tag]);
  });

  it.each([
    ["ai", undefined, [tag]],
    ["mixed", undefined, [tag]],
    ["human", undefined, []],
    ["unknown", undefined, []],
    ["human", "ai", [tag]],
    ["ai", "human", []],
  ])("weighs a conversation by %s with a range by %s", async (type, rangeType, rows) => {
    expect(await readTraces(trace(type, {}, rangeType))).toEqual({ rows, problems: [] });
  });

  it("gives one tag for each commit and tool, however many records there are", async () => {
    const edits = Array(MAX_ROWS + 1).fill(trace("ai"));
    const { rows } = await readTraces(...edits, trace("ai", { tool: undefined }));
    expect(rows).toEqual([tag, { ...tag, tool: "other", line: MAX_ROWS + 2 }]);
  });

  it.each([
    [{ vcs: undefined }, "no vcs.revision"],
    [{ vcs: { type: "hg", revision } }, "Only git revisions"],
    [{ vcs: { type: "git", revision: "main" } }, "Give a commit's hash"],
    [{ files: [{ path: "a.ts" }] }, "no valid files.0.conversations"],
  ])("reports a record with %j", async (more, cause) => {
    expect(await readTraces(trace("ai", more))).toEqual({
      rows: [],
      problems: [{ line: 1, message: expect.stringContaining(cause) }],
    });
  });
});
