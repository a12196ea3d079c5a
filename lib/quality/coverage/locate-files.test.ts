import { expect, it } from "vitest";
import { locateFiles } from "./locate-files";

const under = (folder, ...paths) => paths.map((path) => folder + path);

/** The place of each reported path, in order. */
function places(reported, tree, reportPath?) {
  const located = locateFiles(reported, tree, reportPath);
  return reported.map((path) => located.get(path) ?? null);
}

const monorepo = [
  ...under("packages/web/src/", "index.ts", "page.ts", "form.ts"),
  ...under("packages/api/src/", "index.ts", "route.ts", "schema.ts"),
];

it.each([
  ["paths of the tree", "", ""],
  ["a CI checkout", "/home/runner/work/shop/shop/", ""],
  ["a Windows checkout", "d:\\a\\shop\\", ""],
  ["a package's own paths", "./", "packages/web/"],
  ["a package built in a container", "/app/", "packages/web/"],
  ["paths from a build folder", "../", ""],
  ["JaCoCo's packages", "", "shop/src/main/java/"],
  ["Go import paths", "example.com/acme/shop/v2/", ""],
  ["a Go module in a folder", "example.com/shop/", "backend/"],
  ["an installed Python package", "/venv/lib/site-packages/", "src/"],
])("locates %s", (_, reportedRoot, treeRoot) => {
  const files = ["cart/total.x", "cart/item.x", "main.x"];
  const tree = [...under(treeRoot, ...files), "tools/main.x", "README.md"];
  expect(places(under(reportedRoot, ...files), tree)).toEqual(under(treeRoot, ...files));
});

it("follows the prefix that most files agree on, wherever the report lay", () => {
  expect(places(["src/index.ts", "src/route.ts"], monorepo, "packages/web/lcov.info")).toEqual(
    under("packages/api/src/", "index.ts", "route.ts"),
  );
});

it("breaks a tie by where the report lay", () => {
  expect(places(["src/index.ts"], monorepo, "packages/web/coverage/lcov.info")).toEqual([
    "packages/web/src/index.ts",
  ]);
  const modules = ["a/src/main/java/x/App.java", "b/src/main/java/x/App.java"];
  expect(places(["x/App.java"], modules, "b/target/site/jacoco/jacoco.xml")).toEqual([modules[1]]);
});

it("leaves out a tie that nothing breaks", () => {
  expect(places(["src/index.ts"], monorepo)).toEqual([null]);
  expect(places(["/app/src/index.ts"], monorepo, "coverage/lcov.info")).toEqual([null]);
});

it("takes a path as written, unless the report lay in a package that has it too", () => {
  const tree = [...monorepo, "src/index.ts"];
  expect(places(["src/index.ts"], tree)).toEqual(["src/index.ts"]);
  expect(places(["src/index.ts"], tree, "packages/api/lcov.info")).toEqual(["packages/api/src/index.ts"]);
});

it("prefers sources to their namesakes among tests", () => {
  const tree = ["src/test/java/x/App.java", "src/main/java/x/App.java"];
  expect(places(["x/App.java"], tree)).toEqual([tree[1]]);
});

it("locates the modules of one JaCoCo report, but not a class that two of them have", () => {
  const tree = [
    ...under("core/src/main/java/com/acme/", "A.java", "B.java", "Util.java"),
    ...under("web/src/main/java/com/acme/", "C.java", "Util.java"),
  ];
  const reported = under("com/acme/", "A.java", "B.java", "C.java", "Util.java");
  expect(places(reported, tree)).toEqual([tree[0], tree[1], tree[3], null]);
});

it("locates a report that was merged from two machines", () => {
  const files = ["src/a.ts", "src/b.ts"];
  expect(places([...under("/ci/", ...files), ...under("D:/ci/", ...files)], files)).toEqual([
    ...files,
    ...files,
  ]);
});

it("follows a path into a neighbouring package", () => {
  const reported = ["src/page.ts", "src/form.ts", "../api/src/index.ts"];
  expect(places(reported, monorepo).at(-1)).toBe("packages/api/src/index.ts");
});

it("is not misled by a folder named like the checkout", () => {
  const tree = ["utils.py", "shop/utils.py"];
  expect(places(under("/work/shop/", ...tree), tree)).toEqual(tree);
});

it("takes no dependency for a file of the same name", () => {
  const tree = ["lib/a.js", "lib/b.js"];
  const reported = [...under("/ci/node_modules/x/", ...tree), "/ci/lib/a.js"];
  expect(places(reported, tree)).toEqual([null, null, "lib/a.js"]);
});

it.each(["/ci/", ""])("takes no build output under '%s' for its source", (root) => {
  const reported = under(root, "src/a.js", "src/b.js", "dist/a.js", "dist/b.js");
  expect(places(reported, ["src/a.js", "src/b.js"])).toEqual(["src/a.js", "src/b.js", null, null]);
});

it.each(["/ci/packages/web/", ""])("takes no generated file under '%s' for another package's", (root) => {
  const reported = under(root, "src/page.ts", "src/form.ts", "src/schema.ts");
  expect(places(reported, monorepo)).toEqual([...under("packages/web/src/", "page.ts", "form.ts"), null]);
});

it("takes no system header for a file of the same name", () => {
  const headers = under("/usr/include/", "time.h", "string.h", "stdio.h", "errno.h", "math.h");
  const located = locateFiles([...headers, "/ci/src/main.c"], under("src/", "time.h", "string.h", "main.c"));
  expect([...located]).toEqual([["/ci/src/main.c", "src/main.c"]]);
});

it("matches accents however they are composed", () => {
  expect(places(["/ci/cafe\u0301.ts"], ["caf\u00e9.ts"])).toEqual(["caf\u00e9.ts"]);
});

it("locates 100,000 files that share five names", () => {
  const tree = Array.from({ length: 100_000 }, (_, n) => `packages/p${Math.floor(n / 5)}/src/f${n % 5}.ts`);
  expect(places(under("/ci/", ...tree), tree)).toEqual(tree);
  expect(
    locateFiles(
      tree.map((path) => path.replace("packages/p", "/other/q")),
      tree,
    ).size,
  ).toBe(0);
});
