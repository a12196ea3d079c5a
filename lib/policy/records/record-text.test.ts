import { expect, it } from "vitest";
import { comparable } from "./codes";
import { readRecord, writeRecord } from "./record-text";

const text = `---
record: statement
# Keep this restricted.
sensitivity: restricted
code: 007
Domain: Data Protection
enforcement-mode: MUST
applies_to: Coding agent, developer
controls:
  - AU-11
---

# 007: Keep logs

Keep them.

## Notes

Stays with the rule.

## Rationale

Auditors ask.

## Example

\`\`\`md
## Check
\`\`\`

## Check

\`npm test\`
`;
const values = {
  code: "007",
  title: "Keep logs",
  rule: "Keep them.\n\n## Notes\n\nStays with the rule.",
  reason: "Auditors ask.",
  example: "```md\n## Check\n```",
  check: "npm test",
  domain: "data-protection",
  enforcement: "mandatory",
  maturity: "established",
  actors: ["coding-agent", "developer"],
  required_actions: [],
  approver: "",
  escalation: "",
  controls: ["AU-11"],
};

it.each([text, `\ufeff${text.replaceAll("\n", "\r\n")}`, text.replace("  - AU", "\u00a0\u00a0-\u00a0AU")])(
  "reads a statement however it was saved (%#)",
  (saved) => {
    expect(readRecord("statement", saved)).toEqual({
      values,
      faults: [],
      lines: expect.objectContaining({ code: 5, "controls AU-11": 10 }),
    });
  },
);

it("writes what it reads back, and keeps the keys and comments that are not its own", () => {
  const changed = {
    ...values,
    title: "Yes: #1",
    controls: [],
    check: "echo `date` ```",
    required_actions: ["One, two", "no"],
  };
  const written = writeRecord("statement", changed, text);
  expect(readRecord("statement", written)).toMatchObject({ values: changed, faults: [] });
  expect(written).toContain(
    "# Keep this restricted.\nsensitivity: restricted\ncode: 007\nDomain: Data Protection\n",
  );
  expect(readRecord("statement", writeRecord("statement", values)).values).toEqual(values);
});

it.each([
  [text.replace("MUST", "maybe"), 7, '"enforcement" "maybe" is not one of mandatory, recommended, advisory.'],
  [text.replace("code: 007", "code: A B"), 5, expect.stringContaining("without spaces")],
  [text.replace("Domain: Data Protection\n", ""), 2, '"domain" is required.'],
  [text.replace("- AU-11", "- nist: AU-11"), 9, expect.stringContaining("in quotes")],
  [text.replace("code: 007", "code: 007\ncode: 008"), 6, "Map keys must be unique."],
])("gives the line of a fault (%#)", (wrong, line, message) => {
  expect(readRecord("statement", wrong).faults).toEqual([{ line, message }]);
});

it("takes each spelling of a control for the same one", () => {
  expect(
    new Set(["AC-2(2)", "ac-2.2", "AC-02 (02)", "AC‑2(2)"].map((code) => comparable("control", code))),
  ).toEqual(new Set(["ac-2.2"]));
  expect(comparable("control", "sp800-053:AU-10")).toBe("sp800-053:au-10");
});

it("reads headings whose spaces are no-break ones", () => {
  const text =
    "---\nrecord: statement\ncode: A-1\n---\n#\u00a0A-1:\u00a0Be\u00a0kind\nRule.\n##\u00a0Reason\nWhy.";
  expect(readRecord("statement", text).values).toMatchObject({
    title: "Be kind",
    rule: "Rule.",
    reason: "Why.",
  });
});
