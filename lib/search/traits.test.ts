import { expect, it } from "vitest";
import { traitsOf } from "./traits";

const fenced = (language, content) =>
  traitsOf({ text: `\`\`\`${language}\n${content}\n\`\`\``, format: "markdown" });

it.each([
  ["json", '{"a": 1,}', 1],
  ["JSON title=a", "{'a': 1}", 1],
  ["yaml", "a: [1\nb: 2", 1],
  ["yml", "a: 1\n  b: 2", 1],
  ["json", '{"a": 1}', 0],
  ["json", '"a": 1,', 0],
  ["json", '{"a": 1}\n{"a": 2}', 0],
  ["json", '{"a": 1, ...}', 0],
  ["json", '{"id": <your id>}', 0],
  ["json", '{"a": 1} // why', 0],
  ["jsonc", '{"a": 1,}', 0],
  ["yaml", "a: 1\n---\na: !Ref b", 0],
  ["yaml", "a: {{ .Values.b }} c", 0],
])("counts the %s example %j as %i broken", (language, content, broken) => {
  expect(fenced(language, content).brokenExamples).toBe(broken);
});

it("sees a check in a heading or a label, and not in passing", () => {
  const texts = ["## How to verify", "**Check:** run it", "- Enforced by: the linter", "Check the weather."];
  expect(texts.map((text) => traitsOf({ text, format: "markdown" }).hasCheck)).toEqual([
    true,
    true,
    true,
    false,
  ]);
});

it("misses headings only in long prose", () => {
  const long = "Words and words. ".repeat(500);
  const cases = [
    [long, "pdf"],
    [`# A\n${long}`, "pdf"],
    ["Short", "pdf"],
    [long, "csv"],
  ];
  expect(cases.map(([text, format]) => traitsOf({ text, format }).lostHeadings)).toEqual([
    true,
    false,
    false,
    false,
  ]);
});
