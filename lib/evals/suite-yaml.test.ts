import { expect, it } from "vitest";
import { parseSuite, writeSuite } from "./suite-yaml";

const text = `
gate: no
cases:
  - &base
    task: Retry a call
    groups: Payments
    critical: yes
    expect: docs:retry.md
    version: 4.10
    snippets: [404, true, 1e3]
    never:
  - <<: *base
    task: 如何重试
    checks: { required: null, rubric: Is it safe? }
`;

it("reads values as they were typed, single items as lists, and merges", () => {
  expect(parseSuite(text, "core")).toMatchObject({
    name: "core",
    gate: false,
    every_hours: 24,
    cases: [
      {
        name: "retry-a-call",
        groups: ["payments"],
        critical: true,
        expect: ["docs:retry.md"],
        version: "4.10",
        snippets: ["404", "true", "1e3"],
        never: [],
      },
      { name: expect.stringMatching(/^case-\w+$/), version: "4.10", checks: { required: ["null"] } },
    ],
  });
});

it("reads back what it writes, whatever the line ends", () => {
  const suite = parseSuite(text, "core");
  for (const end of ["\n", "\r\n", "\r"])
    expect(parseSuite(writeSuite(suite).replaceAll("\n", end), "other")).toEqual(suite);
});

it("reads what was copied from a chat or a web page", () => {
  for (const copy of [
    `\`\`\`yaml${text}\`\`\`\n`,
    text
      .replace(/^ +|(?<=:) (?=\w)/gm, (spaces) => "\u00a0".repeat(spaces.length))
      .replace(/\{.*/, (flow) => flow.replaceAll("\u00a0", " ")),
  ])
    expect(parseSuite(copy, "core")).toEqual(parseSuite(text, "core"));
});

it("names two tasks apart that differ only in a sign", () => {
  const { cases } = parseSuite("cases: [{task: C++ style}, {task: 'C# style'}]", "core");
  expect(new Set(cases.map(({ name }) => name)).size).toBe(2);
});

it.each([
  ["cases:\n  - task: a\n    expects: b", /^line 3: .*"expects"/],
  ["cases:\n  - expect: b", /^line 2: task: Required/],
  ["cases:\n  - task: a\n    within: many", /^line 3: within: /],
  ["cases:\n  - task: a\n  - task: A", /^line 3: cases: Two cases are named "a"/],
  ["cases:\n  - task: a\n    task: b", /^line 3: Map keys must be unique/],
  ["cases:\n\t- task: a", /^line 2: Tabs/],
  ["cases:\n  - never: vault:\n", /^line 2: .*in quotes/],
  ["- task: a", /mapping with a list under "cases"/],
  ["", /mapping with a list under "cases"/],
])("says where %j is wrong", (wrong, message) => {
  expect(() => parseSuite(wrong, "core")).toThrow(message);
});
