import { expect, it } from "vitest";
import { caseSchema } from "../suite-format";
import { scoreCase } from "./score-case";

const served = (path, more) => ({
  revision: path,
  source: "docs",
  version: "4.2",
  path,
  status: "current",
  copies: [],
  snippets: [],
  ...more,
});
const score = (spec, results, more) =>
  scoreCase(caseSchema.parse({ task: "any", ...spec }), {
    results: results.map((each) => (each.path ? each : served(each))),
    leaks: [],
    useful: true,
    ...more,
  });

it("measures as the textbooks do", () => {
  // Ranks 2 and 4 of three wanted: (1/log2(3) + 1/log2(5)) / (1 + 1/log2(3) + 1/2).
  expect(score({ expect: ["b", "docs:d", "docs:z"] }, ["a", "b", "c", "d"])).toMatchObject({
    recall: 2 / 3,
    precision: 0.5,
    mrr: 0.5,
    ndcg: expect.closeTo(0.4982, 4),
    faults: ["docs:z is not found."],
  });
  expect(score({ expect: "z" }, [])).toMatchObject({ recall: 0, precision: 0, mrr: 0, ndcg: 0, rank: null });
  expect(score({ never: "z" }, ["a"])).toMatchObject({ passed: true, recall: null, ndcg: null });
});

it("counts a copy as found, at its original's rank", () => {
  expect(score({ expect: ["a", "b"] }, [served("a", { copies: [served("b")] })])).toMatchObject({
    passed: true,
    recall: 1,
    ndcg: 1,
    precision: 1,
  });
});

it.each([
  [{ expect: "b", within: 1 }, "b is at rank 2, not first."],
  [{ expect: "other:a" }, "other:a is not found."],
  [{ expect: "b", not_above: "docs:a" }, "docs:a outranks what is expected."],
  [{ snippets: "quorum" }, "No passage has “quorum”."],
  [{ expect: "b", version: "3.x" }, "Version 4.2 of docs is served, not 3.x."],
  [{ expect: "a", not_above: "b", version: "4" }, undefined],
])("judges %j", (spec, fault) => {
  expect(score(spec, ["a", "b"]).faults).toEqual(fault ? [fault] : []);
});

it("fails an expected document that is deprecated, unless the case is about a version", () => {
  const faults = (spec) => score({ expect: "a", ...spec }, [served("a", { status: "deprecated" })]).faults;
  expect([faults({}), faults({ filters: { version: "4" } })]).toEqual([
    ["docs:a is served as deprecated."],
    [],
  ]);
});

it("asks of a case without expectations only that something of use is found", () => {
  expect([true, false].map((useful) => score({}, ["a"], { useful }).passed)).toEqual([true, false]);
});
