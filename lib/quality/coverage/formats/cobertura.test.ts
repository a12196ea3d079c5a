import { expect, it } from "vitest";
import { linesIn } from "./testing/read";

const lines = (hits) =>
  `<lines>${Object.entries(hits)
    .map(([number, count]) => `<line number="${number}" hits="${count}"/>`)
    .join("")}</lines>`;
const type = (filename, body) => `<class name="A" filename="${filename}">${body}</class>`;
const methods = (hits) => `<methods><method name="m">${lines(hits)}</method></methods>`;
const report = (classes, sources = []) => `<?xml version="1.0" ?>
<!DOCTYPE coverage SYSTEM "coverage-04.dtd">
<coverage line-rate="1">
  <sources>${sources.map((source) => `<source>${source}</source>`).join("")}</sources>
  <packages><package name="p"><classes>${classes}</classes></package></packages>
</coverage>`;

it("takes a class's own lines, not those of its methods", async () => {
  const xml = report(type("a.ts", methods({ 1: 1, 2: 1 }) + lines({ 2: 1, 3: 0 })));
  expect(await linesIn(xml)).toEqual({ "a.ts": { 2: true, 3: false } });
});

it("takes the methods' lines when the class has no list", async () => {
  expect(await linesIn(report(type("a.cpp", methods({ 5: 3 }))))).toEqual({ "a.cpp": { 5: true } });
});

it("merges the classes of one file", async () => {
  const xml = report(
    type("src\\A.cs", lines({ 1: 0, 2: "2.5E10" })) + type("src/A.cs", lines({ 1: 4, 2: 0, 3: 0 })),
  );
  expect(await linesIn(xml)).toEqual({ "src/A.cs": { 1: true, 2: true, 3: false } });
});

it("reads lines that hold conditions, or a space before their end", async () => {
  const body = `<lines><line number="1" hits="1"><conditions><condition number="9"/></conditions></line>
    <line number='2' hits='0' /></lines>`;
  expect(await linesIn(report(type("a.cs", body)))).toEqual({ "a.cs": { 1: true, 2: false } });
});

it.each([
  [["\n  /ci/shop\n"], "__init__.py", "/ci/shop/__init__.py"],
  [["D:\\"], "ci\\A.cs", "D:/ci/A.cs"],
  [["/"], "ci/A.cs", "/ci/A.cs"],
  [["D:\\"], "D:\\ci\\A.cs", "D:/ci/A.cs"],
  [["."], "a.py", "a.py"],
  [[""], "a.py", "a.py"],
  [["--source", "/ci/scala"], "A.scala", "/ci/scala/A.scala"],
  [["/ci/a", "/ci/a/"], "a.py", "/ci/a/a.py"],
  [["/ci/a", "/ci/b"], "a.py", "a.py"],
  [["/ci/R&amp;D"], "caf&#233;.py", "/ci/R&D/café.py"],
])("under the sources %j, finds %s at %s", async (sources, filename, path) => {
  expect(await linesIn(report(type(filename, lines({ 1: 1 })), sources))).toEqual({ [path]: { 1: true } });
});

it("keeps the sources of joined reports apart", async () => {
  const xml = ["/a", "/b"].map((source) => report(type("x.py", lines({ 1: 1 })), [source])).join("\n");
  expect(Object.keys(await linesIn(xml))).toEqual(["/a/x.py", "/b/x.py"]);
});

it("refuses a report wherever it is cut", async () => {
  const xml = report(type("a.py", lines({ 1: 1 })) + type("b.py", lines({ 1: 1 })));
  for (let length = 1; length < xml.length; length++) {
    await expect(linesIn(xml.slice(0, length)), xml.slice(0, length)).rejects.toThrow("cut short");
  }
});

it.each([
  ["a <class> has no filename", type("", lines({ 1: 1 }))],
  ["a <line> of a.py has no valid number or hits", type("a.py", lines({ 1: "" }))],
  ["a <line> lies outside any <class>", lines({ 1: 1 })],
  ["<lines> is never closed", type("a.py", '<lines><line number="1" hits="1"/>')],
  ["nest over 100 deep", "<a>".repeat(100)],
])("refuses a report where %s", async (cause, classes) => {
  await expect(linesIn(report(classes))).rejects.toThrow(cause);
});

it("expands no entity", async () => {
  const xml = report(type("&name;", lines({ 1: 1 }))).replace(/SYSTEM "[^"]+"/, '[<!ENTITY name "a.py">]');
  await expect(linesIn(xml)).rejects.toThrow("declares XML entities");
});
