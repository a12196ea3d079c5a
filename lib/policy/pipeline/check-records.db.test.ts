import { expect, it } from "vitest";
import { db } from "@/lib/platform/db";
import { codeOf, runJobs, scenario } from "@/lib/runtime/testing/scenario";
import { assembly, libraryFiles, record, statement, term } from "../testing/records";

async function faultsOf({ state, proposalId }) {
  const changes = await db().proposalChange.findMany({ where: { proposalId } });
  const found = changes.flatMap(({ findings }) =>
    findings.filter(({ check }) => check === "invalid_records"),
  );
  return [state, ...found.map(({ message }) => message).sort()];
}

it("blocks each kind of fault with its file and line, and publishes once it is mended", async () => {
  const { source } = await scenario();
  const { first, sync } = await source(libraryFiles);
  expect(await faultsOf(first)).toEqual(["published"]);
  const cases = [
    [
      { "new.md": statement("data-1", "Again.") },
      'new.md, line 3: "data-1" is already the code of encrypt.md.',
    ],
    [
      { "new.md": statement("SECRET-1", "Again.") },
      'new.md, line 3: "SECRET-1" is already the code of another statement in this workspace.',
    ],
    [
      { "new.md": assembly("NEW", "1", ["DATA-1", "NONE-1"]) },
      'new.md, line 8: "statements" names "NONE-1", which is no statement.',
    ],
    [{ "new.md": statement("NEW-1", "") }, 'new.md, line 2: "rule" is required.'],
    [
      { "data.md": term("data", { broader: "personal-data" }) },
      'data.md, line 5: "broader" goes round in a cycle: data → personal-data → data.',
    ],
    [
      { "data.md": term("data", { broader: "data" }) },
      'data.md, line 5: "broader" goes round in a cycle: data → data.',
    ],
    [
      { "new.md": record("statment", { code: "NEW-1" }) },
      expect.stringMatching(/^new.md, line 2: "record" must be one of statement,/),
    ],
    [
      { "review.md": libraryFiles["review.md"].replace("record:", "recrod:") },
      expect.stringMatching(/^review.md, line 1: "record" must be/),
    ],
    [{ "retain.md": null }, 'retain.md, line 3: "DATA-2" goes, but open.md, line 7, still names it.'],
    [{ "dp-2.md": null }, 'dp-2.md, line 3: "DP-2" goes, but another statement still names it.'],
    [
      { "open.md": assembly("OPEN", "1.0", ["DATA-1", "DATA-2"]) },
      "open.md, line 5: Its statements change, so it needs a version other than 1.0.",
    ],
  ];
  for (const [changes, message] of cases) {
    const restored = Object.fromEntries(
      Object.keys(changes).map((path) => [path, libraryFiles[path] ?? null]),
    );
    expect(await faultsOf(await sync(changes))).toEqual(["blocked", message]);
    expect((await sync(restored)).state).toBe("unchanged");
  }
  expect((await sync({ "retain.md": null, "moved/retain.md": libraryFiles["retain.md"] })).state).toBe(
    "published",
  );
});

it("asks which framework is meant only where two have the control", async () => {
  const { source } = await scenario();
  await source(libraryFiles);
  const { first } = await source(
    {
      "law.md": record("framework", { code: "law", title: "Law" }),
      "dp.md": record("control", { code: "DP-1", title: "Other", framework: "law" }),
      "rule.md": statement("NEW-1", "Any.", { controls: ["law:DP-1", "DP-2", "DP-1"] }),
    },
    { name: "law" },
  );
  expect(await faultsOf(first)).toEqual([
    "blocked",
    expect.stringMatching(/line 10: "DP-1" is a control of more than one framework/),
  ]);
});

it("catches at approval a code that another proposal has taken meanwhile, and lets a source's versions share theirs", async () => {
  const { source, operator } = await scenario();
  const files = { "a.md": statement("A-1", "One.") };
  const { first } = await source(files, { publish: "review" });
  await source(files, { name: "other", version: "1" });
  expect(await codeOf(operator.run("approveProposal", { id: first.proposalId }))).toBe("proposal_blocked");
  expect(
    (await source({ "a.md": statement("A-1", "Two.") }, { name: "other", version: "2" })).first.state,
  ).toBe("published");
  expect((await operator.call("search_statements", {})).statements).toMatchObject([{ rule: "Two." }]);
});

it("leaves alone a document that uses the key `record` for something else", async () => {
  const { source } = await scenario();
  const { first } = await source({ "minutes.md": record("2025-17", { title: "Minutes" }, "All agreed.") });
  expect(await faultsOf(first)).toEqual(["published"]);
});

it("leaves a code with the record that was published first, when a duplicate is overridden", async () => {
  const { source, operator } = await scenario();
  const { first } = await source({ "a.md": statement("a-1", "Usurper.") }, { publish: "review" });
  await source({ "a.md": statement("A-1", "Incumbent.") }, { name: "other" });
  const approve = () => operator.run("approveProposal", { id: first.proposalId, override: "Urgent" });
  expect(await codeOf(approve())).toBe("proposal_blocked");
  await runJobs();
  await approve();
  expect(await operator.read("docs", "a.md")).toContain("Usurper.");
  expect((await operator.call("search_statements", {})).statements).toMatchObject([{ rule: "Incumbent." }]);
});

it("keeps nothing of a purged record, and no secret of any", async () => {
  const { source, operator } = await scenario();
  await source({
    "a.md": statement("GONE-1", "Leaked."),
    "b.md": statement("KEY-1", "Use postgres://app:hunter2hunter2@db/app."),
  });
  expect((await operator.call("get_statement_guidance", { code: "KEY-1" })).rule).not.toContain("hunter2");
  await operator.run("withdrawDocument", { source: "docs", path: "a.md", reason: "Leak" });
  expect(await codeOf(operator.call("get_statement_guidance", { code: "GONE-1" }))).toBe("record_not_found");
  await operator.run("purgeDocument", { source: "docs", path: "a.md" });
  expect(await db().policyRecord.count({ where: { key: "gone-1" } })).toBe(0);
});
