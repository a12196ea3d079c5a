import { expect, it } from "vitest";
import { removedCode } from "./blame-fix";
import { isBlankOrComment } from "./comment-lines";

it("reads the removed lines of each file as ranges, even one that looks like a header", () => {
  const diff = [
    ...[
      "diff --git a/a b.txt b/a b.txt",
      "--- a/a b.txt\t",
      "+++ b/a b.txt\t",
      "@@ -3,3 +3 @@",
      "-one",
      "--- a/two",
      "-",
    ],
    ...["+new", "@@ -9 +7,0 @@", "-nine", "\\ No newline at end of file"],
    ...["diff --git a/new.ts b/new.ts", "--- /dev/null", "+++ b/new.ts", "@@ -0,0 +1 @@", "+new"],
    ...["diff --git a/a_test.go b/a_test.go", "--- a/a_test.go", "+++ b/a_test.go", "@@ -1 +0,0 @@", "-test"],
  ];
  expect(JSON.stringify([...removedCode(diff.join("\n"))])).toBe('[["a b.txt",[[3,4],[9,9]]]]');
});

it.each([
  ["a.ts", " * Adds tax.", true],
  ["a.py", "  # why", true],
  ["a.sql", "-- why", true],
  ["Dockerfile", "# why", true],
  ["a.c", "*pointer = 0;", false],
  ["a.c", "#define RATE 2", false],
  ["a.ts", "#rate = 2;", false],
  ["a.ts", "--count;", false],
  ["a.ts", "/* net */ pay(net);", false],
  ["a.py", "// 2", false],
])("in %s, whether %j is a comment is %s", (path, line, isComment) => {
  expect(isBlankOrComment(path, line)).toBe(isComment);
});
