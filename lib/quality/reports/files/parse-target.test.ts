import { expect, it } from "vitest";
import { parseTarget } from "./parse-target";

it.each([
  "1234",
  "#1234",
  "!1234",
  "PR #1234",
  "PR-1234",
  "acme/shop#1234",
  "1234.0",
  "1,234",
  "1.234",
  "1 234",
  "https://forge.example/acme/shop/pull/1234/files#diff-1",
  "https://forge.example/acme/shop/-/merge_requests/1234",
  "https://forge.example/acme/shop/pull-requests/1234?tab=diff",
])("reads the pull request %s", (pull) => {
  expect(parseTarget({ pull })).toEqual({ pull: 1234 });
});

it.each([
  "https://forge.example/acme/shop/commit/abc1234",
  "https://forge.example/acme/shop/-/commit/abc1234?view=inline",
  "https://forge.example/acme/shop/pull/7/commits/abc1234",
])("reads the commit %s from either column", (url) => {
  expect([parseTarget({ commit: url }), parseTarget({ pull: url })]).toEqual(
    Array(2).fill({ commit: "abc1234" }),
  );
});

it("reads a pull request in the commit's column, but keeps a hash of digits", () => {
  expect(parseTarget({ commit: "#12" })).toEqual({ pull: 12 });
  expect(parseTarget({ commit: "1234567" })).toEqual({ commit: "1234567" });
});

it.each([
  [{}, "Give a commit or a pull request."],
  [{ commit: "1.23E+45" }, 'commit: A spreadsheet turned this into the number "1.23E+45"'],
  [{ commit: "1,23E+45" }, "A spreadsheet turned"],
  [{ pull: "1.23E+03" }, "pull: A spreadsheet turned"],
  [{ pull: "12.000" }, "decimals or thousands"],
  [{ pull: "12, 13" }, "is not a pull request"],
  [{ pull: "https://forge.example/acme/shop/issues/12" }, "is not a pull request"],
  [{ pull: "https://forge.example/a/b/pull/1,https://forge.example/a/b/pull/2" }, "more than one"],
])("refuses %j", (fields, cause) => {
  expect(() => parseTarget(fields)).toThrow(cause);
});
