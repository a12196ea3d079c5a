import { expect, it } from "vitest";
import { linesIn } from "./testing/read";

const record = (path, ...lines) => [`SF:${path}`, ...lines, "end_of_record\n"].join("\n");

it("reads lines, and neither functions nor branches", async () => {
  const lines = ["FN:1,add", "FNDA:3,add", "DA:2,3", "DA:4,0", "BRDA:7,0,0,-", "LF:2", "LH:1"];
  expect(await linesIn(`TN:\n${record("src/a.ts", ...lines)}`)).toEqual({
    "src/a.ts": { 2: true, 4: false },
  });
});

it("reads geninfo 2, with its comments, versions and checksums", async () => {
  const lines = ["VER:9f2", "FNL:0,1,5", "FNA:0,1,main", "MCDC:2,2,t,1,0,a", "DA:2,1,kZ/0+qQ", "DA:3,0,77"];
  expect(await linesIn(`# nightly\n${record("/ci/a.c", ...lines)}`)).toEqual({
    "/ci/a.c": { 2: true, 3: false },
  });
});

it("counts a line as hit when any record hit it", async () => {
  const text = record("a.c", "DA:1,1", "DA:2,0", "DA:3,0") + record("./a.c", "DA:1,0", "DA:2,5");
  expect(await linesIn(text)).toEqual({ "a.c": { 1: true, 2: true, 3: false } });
});

it.each([
  ["18446744073709551615", true],
  ["1.2e+21", true],
  ["0.5", true],
  ["0.0", false],
  ["-1", false],
])("reads the count %s", async (count, hit) => {
  expect(await linesIn(record("a.c", `DA:1,${count}`))).toEqual({ "a.c": { 1: hit } });
});

it.each([
  ["c:\\ci\\src\\a.ts", "C:/ci/src/a.ts"],
  ["\\\\?\\D:\\ci\\a.rs", "D:/ci/a.rs"],
  ["file:///ci/my%20app/a.ts", "/ci/my app/a.ts"],
  ["file:///C:/ci/100%/a.ts", "C:/ci/100%/a.ts"],
  ["/ci/build/../src/a.c", "/ci/src/a.c"],
])("spells %s as %s", async (reported, path) => {
  expect(await linesIn(record(reported, "DA:1,1"))).toEqual({ [path]: { 1: true } });
});

it("leaves out line 0 and files without lines", async () => {
  const text = record("types.ts", "LF:0") + record("a.ts", "DA:0,1", "DA:1,0");
  expect(await linesIn(text)).toEqual({ "a.ts": { 1: false } });
});

it("reads reports that were joined without a line feed", async () => {
  const text = record("a.ts", "DA:1,1").trim() + record("b.ts", "DA:1,0");
  expect(await linesIn(text)).toEqual({ "a.ts": { 1: true }, "b.ts": { 1: false } });
});

it.each([
  ["SF:a.ts\nDA:1,1\n", "starts on line 1 has no end_of_record"],
  [`SF:a.ts\nDA:1,1\n${record("b.ts", "DA:1,1")}`, "starts on line 1 has no end_of_record"],
  ["SF:a.ts\nDA:1,1\nDA:2", "line 3 is not DA:<line>,<hits>"],
  [record("a.ts", "DA:1,many"), "line 2 is not DA:<line>,<hits>"],
  [record("a.ts", "DA:99999999999,1"), "line 2 is not DA:<line>,<hits>"],
  [record("a.ts", "DA:1,1", "Killed"), "line 3 is not lcov"],
  [record("", "DA:1,1"), "line 1 names no file"],
  ["TN:\nDA:1,1\n", "line 2 has no SF: line"],
])("refuses %j", async (text, cause) => {
  await expect(linesIn(text)).rejects.toThrow(cause);
});
