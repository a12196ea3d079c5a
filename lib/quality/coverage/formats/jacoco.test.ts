import { expect, it } from "vitest";
import { linesIn } from "./testing/read";

const report = (body) =>
  `<?xml version="1.0" encoding="UTF-8" standalone="yes"?><!DOCTYPE report PUBLIC "-//JACOCO//DTD Report 1.1//EN"
  "report.dtd"><report name="shop"><sessioninfo id="a" start="1" dump="2"/>${body}</report>`;
const inPackage = (name, lines) => `<package name="${name}">
  <class name="${name}/Cart" sourcefilename="Cart.java"><method name="&lt;init&gt;" desc="()V" line="99"/></class>
  <sourcefile name="Cart.java">${lines}<counter type="LINE" missed="1" covered="1"/></sourcefile></package>`;
const line = (nr, mi, ci) => `<line nr="${nr}" mi="${mi}" ci="${ci}" mb="0" cb="0"/>`;

it("counts a line as hit when any of its instructions ran", async () => {
  const lines = `${line(3, 0, 4)}${line(4, 2, 1)}${line(5, 3, 0)}<line nr="6" mi="1"/>`;
  expect(await linesIn(report(inPackage("com/acme", lines)))).toEqual({
    "com/acme/Cart.java": { 3: true, 4: true, 5: false, 6: false },
  });
});

it("reads the default package", async () => {
  expect(await linesIn(report(inPackage("", line(1, 0, 1))))).toEqual({ "Cart.java": { 1: true } });
});

it("merges a file across nested groups", async () => {
  const group = (body) => `<group name="g">${body}</group>`;
  const body =
    group(group(inPackage("a", line(1, 0, 1)))) + group(inPackage("a", line(1, 1, 0) + line(2, 1, 0)));
  expect(await linesIn(report(body))).toEqual({ "a/Cart.java": { 1: true, 2: false } });
});

it("reads a report of several megabytes to its end", async () => {
  const lines = Array.from({ length: 60_000 }, (_, index) => line(index + 1, 1, index % 2)).join("");
  const hits = Object.values((await linesIn(report(inPackage("a", lines))))["a/Cart.java"]);
  expect([hits.length, hits.filter(Boolean).length]).toEqual([60_000, 30_000]);
});

it("points to debug information when there are no lines", async () => {
  await expect(linesIn(report(inPackage("a", "")))).rejects.toThrow("debug information");
});

it("refuses a report that is cut short", async () => {
  await expect(linesIn(report(inPackage("a", line(1, 0, 1))).slice(0, -9))).rejects.toThrow(
    "ends before </report>",
  );
});

it("refuses a line without counts", async () => {
  await expect(linesIn(report(inPackage("a", '<line nr="1"/>')))).rejects.toThrow("a/Cart.java has no valid");
});
