import { afterEach, expect, test, vi } from "vitest";
import { dayIn, passDays } from "@/lib/runtime/testing/clock";
import { codeOf, refusal, scenario } from "@/lib/runtime/testing/scenario";
import { callTool } from "@/lib/tools/call-tool";
import { listRelations } from "../documents/list-relations";
import { findSourceTrouble } from "../health/source-findings";
import { listRecentReaders } from "./recent-readers";

afterEach(() => vi.useRealTimers());

const oldText = "# Queues\n\nQueues are polled. Poll queues often.";
const newText = "# Messaging\n\nA topic has taken the place of queues for most new work.";
const readOf = (agent, source, path, more = {}) => agent.call("read_doc", { source, path, ...more });

test.each([
  ["a source", {}],
  ["a version", { version: "latest" }],
  ["a document", { path: "old.md" }],
])("%s goes from current to deprecated to sunset", async (_, subject) => {
  const { source, key, operator } = await scenario();
  await source({ "old.md": oldText });
  await source({ "new.md": newText }, { name: "next" });
  const agent = await key();
  expect(await agent.find("queues")).toEqual(["old.md", "new.md"]);

  const sunset = dayIn(10);
  await operator.run("deprecate", {
    source: "docs",
    ...subject,
    reason: "Polling is slow",
    successor: "next:new.md",
    sunset,
  });
  const successor = { source: "next", version: "latest", path: "new.md" };
  const { output, text } = await callTool("search_docs", await agent.caller(), { query: "queues" });
  expect(output.results).toMatchObject([
    { path: "new.md" },
    { path: "old.md", status: "deprecated", sunset, successor },
  ]);
  expect(text).toContain(
    `Warning: Deprecated, and served until ${sunset}. Polling is slow. Use instead: source next`,
  );
  passDays(9);
  expect(await readOf(agent, "docs", "old.md")).toMatchObject({ status: "deprecated", text: oldText });

  passDays(1);
  expect(await agent.find("queues")).toEqual(["new.md"]);
  const answer = await callTool("read_doc", await agent.caller(), {
    source: "docs",
    path: "old.md",
    lines: "1-3",
  });
  expect(answer.output).toMatchObject({ status: "sunset", successor });
  expect(answer.text).toBe(
    `Retired on ${sunset}. Polling is slow. Use instead: source next, version latest, path new.md`,
  );
  expect(JSON.stringify(answer)).not.toContain("polled");

  await operator.run("reinstate", { source: "docs", ...subject });
  expect(await readOf(agent, "docs", "old.md")).toMatchObject({ status: "current", text: oldText });
});

test("a deprecated version points at the same page of its successor, and is no longer the default", async () => {
  const { source, key, operator } = await scenario();
  await source({ "a.md": "Three" }, { version: "3.x" });
  await source({ "a.md": "Four" }, { version: "4.x" });
  await operator.run("deprecate", { source: "docs", version: "4.x", reason: "Recalled.", successor: "3.x" });
  const agent = await key();
  expect(await agent.read("docs", "a.md")).toBe("Three");
  expect((await readOf(agent, "docs", "a.md", { version: "4.x" })).successor).toMatchObject({
    version: "3.x",
    path: "a.md",
  });
  expect((await agent.call("list_sources")).sources[0].versions).toMatchObject([
    { version: "4.x", status: "deprecated", successor: { version: "3.x" } },
    { version: "3.x" },
  ]);
});

test("a successor that the agent may not read is not named", async () => {
  const { source, key, operator } = await scenario();
  await source({ "old.md": oldText, "older.md": "Older" });
  await source(
    { "plan.md": "---\nsupersedes: docs:older.md\n---\nPlan" },
    { name: "merger", readers: ["board"] },
  );
  await operator.run("deprecate", { source: "docs", reason: "Moved.", successor: "merger" });
  const outsider = await key();
  const answers = [
    await readOf(outsider, "docs", "old.md"),
    await readOf(outsider, "docs", "older.md"),
    await outsider.call("list_sources"),
  ];
  expect(JSON.stringify(answers)).not.toMatch(/merger|plan/);
  expect((await listRelations(await outsider.principal(), { source: "docs" })).total).toBe(0);
  expect((await readOf(await key({ groups: ["board"] }), "docs", "older.md")).successor.path).toBe("plan.md");
});

test.each([
  ["replaces", { "b/new.md": "---\nreplaces: b/0001-old.md\n---\nNew" }, "Old"],
  ["supersedes, beside it", { "b/new.md": "---\nSupersedes: [0001-old]\n---\nNew" }, "Old"],
  [
    "a Nygard status",
    { "b/new.md": "New" },
    "# 1. Old\n\n## Status\n\nSuperseded by [2. New](new.md)\n\n## Context\n\nText",
  ],
  ["a MADR status", { "b/0002-new.md": "New" }, "---\nstatus: superseded by ADR-0002\n---\n# Old"],
])("%s deprecates a document", async (_, files, old) => {
  const { source, key } = await scenario();
  await source({ "b/0001-old.md": old, ...files });
  const [path] = Object.keys(files);
  const agent = await key();
  expect(await readOf(agent, "docs", "b/0001-old.md")).toMatchObject({
    status: "deprecated",
    successor: { path },
  });
  expect((await readOf(agent, "docs", path)).status).toBe("current");
});

test("a chain leads to its current end, a proposed decision retires nothing, and a removed claim lapses", async () => {
  const { source, key } = await scenario();
  const supersedes = (path, more = "") => `---\nsupersedes: ${path}\n${more}---\nAfter ${path}`;
  const docs = await source({
    "a.md": "A",
    "b.md": supersedes("a.md"),
    "c.md": supersedes("b.md"),
    "d.md": supersedes("c.md", "status: proposed\n"),
  });
  const agent = await key();
  expect((await readOf(agent, "docs", "a.md")).successor.path).toBe("c.md");
  await docs.sync({ "b.md": "B" });
  expect((await readOf(agent, "docs", "a.md")).status).toBe("current");
});

test("superseding another team's document needs that team", async () => {
  const { source, key, person } = await scenario();
  await source({ "a.md": "A", "b.md": "B" });
  const rival = await source(
    { "x.md": "---\nsupersedes: docs:a.md\n---\nX" },
    { name: "rival", owner: "sre" },
  );
  const [agent, owner] = [await key(), await person("curator", ["platform"])];
  const claims = async () => (await findSourceTrouble(await owner.principal())).map(({ title }) => title);
  expect(rival.first.proposal.checks).toMatchObject([{ code: "supersedes_other_team", effect: "warn" }]);
  expect((await readOf(agent, "docs", "a.md")).status).toBe("current");
  expect(await claims()).toEqual(["sre says that docs:a.md is superseded"]);
  await owner.run("markReviewed", { source: "docs", path: "a.md" });
  expect(await claims()).toEqual([]);

  const reviewed = await source(
    { "y.md": "---\nsupersedes: docs:b.md\n---\nY" },
    { name: "third", owner: "sre", publish: "review" },
  );
  await owner.run("approveProposal", { id: reviewed.first.proposalId });
  expect(await readOf(agent, "docs", "b.md")).toMatchObject({
    status: "deprecated",
    successor: { source: "third" },
  });
});

test("owners see who still reads it, and a finding while it is deprecated", async () => {
  const { source, key, person } = await scenario();
  await source({ "a.md": "A", "b.md": "Bravo" });
  const [agent, owner] = [await key({ name: "billing-bot" }), await person("curator", ["platform"])];
  await owner.run("deprecate", { source: "docs", path: "a.md", reason: "Old." });
  const findings = async () => (await findSourceTrouble(await owner.principal())).map(({ title }) => title);
  expect(await findings()).toEqual([]);

  await agent.read("docs", "a.md");
  await agent.read("docs", "a.md");
  const readers = async (path, by = owner) =>
    listRecentReaders(await by.principal(), { source: "docs", path });
  expect(await readers("a.md")).toMatchObject([{ name: "billing-bot", calls: 2 }]);
  expect(await readers("b.md")).toEqual([]);
  // The watch list shows this query, and its asker must not show here.
  const asker = await key({ name: "asker" });
  expect(await asker.find("bravo aardvark ocelot narwhal tapir")).not.toEqual([]);
  expect(await readers()).toMatchObject([{ name: "billing-bot" }]);
  expect(await codeOf(readers("a.md", await person("curator", ["sre"])))).toBe("missing_permission");
  expect(await findings()).toEqual(["docs has deprecated documents that are still read"]);
  await owner.run("reinstate", { source: "docs", path: "a.md" });
  expect(await findings()).toEqual([]);
});

test.each([
  [{ successor: "nowhere" }, /Nothing is named "nowhere"/],
  [{ successor: "docs:a.md" }, /part of what is being deprecated/],
  [{ path: "a.md", successor: "a.md" }, /part of what is being deprecated/],
  [{ sunset: "2027-02-30" }, /YYYY-MM-DD/],
  [{ reason: " " }, /Say why/],
])("refuses %j", async (input, message) => {
  const { source, operator } = await scenario();
  await source({ "a.md": "A" });
  expect(
    (await refusal(operator.run("deprecate", { source: "docs", reason: "Old.", ...input }))).message,
  ).toMatch(message);
});
