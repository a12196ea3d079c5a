import { expect, it } from "vitest";
import { defaultRules } from "../rules/rules";
import { readRevertClaims } from "./revert-claims";
import { isFixTitle } from "./titles";

it.each([
  ...[
    "fix(cart)!: totals",
    "PAY-12: fix rounding",
    "[PAY-12] Fixed rounding",
    "PAY-12 - hotfix",
    "pay-12: fix it",
  ],
  ...[
    "(PAY-1, PAY-2) fixes",
    "PAY-1 OPS-22 fix",
    "#12 fix",
    "🐛 Fix it",
    "[Fix] it",
    "hotfix-12: crash",
    "PAY-12/fix",
  ],
])("takes %s for a fix", (title) => expect(isFixTitle(title, defaultRules.fix_words)).toBe(true));

it.each([
  "Fixture data",
  "Fixed-width tables",
  "PAY-12: add a fix",
  "FIX-12: add the cart",
  "[FIX-12] Add",
  "utf-8 fix",
  "fix_rate is read",
  "",
])("does not take %j for a fix", (title) => expect(isFixTitle(title, defaultRules.fix_words)).toBe(false));

it.each([
  ...['Revert "Add it"', "Revert “Add it”", "Revert 'Add it'", "revert `Add it`", 'Revert: "Add it"'],
  ...["revert(cart): Add it", 'PAY-3: Revert "Add it"', 'Revert "Add it (#4)"'],
])("finds the reverted title in %s", (title) =>
  expect(readRevertClaims(title, [], []).title).toEqual({ text: "Add it", isCut: false }),
);

it("counts a revert that was undone and then made again", () => {
  const undoing = (sha, target) => ({
    sha: sha.repeat(40),
    message: `This reverts commit ${target.repeat(40)}.`,
  });
  const members = [undoing("d", "c"), undoing("c", "b"), undoing("b", "a")];
  expect(readRevertClaims("Tidy", [], members).hashes).toContain("a".repeat(40));
  expect(readRevertClaims("Tidy", [], members.slice(1)).hashes).not.toContain("a".repeat(40));
});
