import { describe, expect, it } from "vitest";
import { catchUp } from "@/lib/audit/chain/seal-events";
import { db } from "@/lib/platform/db";
import { codeOf, refusal, runJobs, scenario } from "@/lib/runtime/testing/scenario";
import { viewGate } from "./gate";
import { compareRuns } from "./runs/compare-runs";
import { runDueSuites } from "./runs/run-due-suites";
import { viewRun, viewRuns } from "./runs/view-runs";
import { scoreSources } from "./source-scores";
import { findFailingSuites, listSuites } from "./suites/list-suites";

const guide =
  "# Calling services\n\nRetry a failed call with backoff, at most three times, and log each attempt.";
const rival = "# Retry a failed call\n\nRetry a failed call. Retry the failed call again.";
const secret = "---\nsensitivity: restricted\n---\n# Pay\n\nRetry the salary run.";
const retries = { name: "retries", task: "retry a failed call", expect: "docs:guide.md", within: 1 };
const noPay = { name: "no-pay", task: "salary", never: "docs:pay.md" };

async function setUp(cases, rules) {
  const workspace = await scenario();
  const source = await workspace.source(
    { "guide.md": guide, "pay.md": secret, "misc.md": "Lunch is at noon." },
    rules,
  );
  await workspace.operator.run("saveSuite", { suite: "core", cases });
  const run = async (by = workspace.operator, input = {}) =>
    viewRun(await by.principal(), (await by.run("runSuite", { suite: "core", ...input })).id);
  const gate = async (id, by = workspace.operator) =>
    (await viewGate(await by.principal(), id)).cases.map(({ name, change }) => `${name} ${change}`);
  return { ...workspace, ...source, source: workspace.source, run, gate };
}

describe("a run", () => {
  it("searches as each case's groups, gives its figures, and leaves usage alone", async () => {
    const leaking = { ...noPay, name: "leak", groups: ["restricted-readers"] };
    const { run, workspaceId, operator } = await setUp([
      { ...retries, snippets: "WITH   backoff", version: "latest" },
      noPay,
      leaking,
    ]);
    const { figures, cases } = await run();
    expect(figures).toEqual({
      cases: 3,
      passed: 2,
      recall: 1,
      precision: 1,
      mrr: 1,
      ndcg: 1,
      version_correctness: 1,
      leaks: 1,
    });
    expect(cases[2].retrieval.faults).toEqual(["docs:pay.md must never appear, and does."]);
    expect(await findFailingSuites(await operator.principal())).toMatchObject([
      { severity: "error", title: "The suite core found 1 leak" },
    ]);
    await catchUp(workspaceId);
    expect([
      await db().tally.count({ where: { workspaceId, kind: "tool" } }),
      await db().signal.count({ where: { workspaceId } }),
    ]).toEqual([0, 0]);
  });

  it("shows each viewer only what they may read, and scores that", async () => {
    const asInsider = {
      name: "insider",
      task: "retry salary run",
      groups: ["restricted-readers"],
      expect: "guide.md",
      within: 1,
    };
    const { run, person } = await setUp([asInsider, noPay]);
    const { id, cases } = await run();
    expect(cases[0].retrieval).toMatchObject({
      rank: 2,
      results: [{ path: "pay.md" }, { path: "guide.md" }],
    });
    const viewer = await (await person("manager")).principal();
    const seen = await viewRun(viewer, id);
    expect(seen).toMatchObject({ figures: { cases: 1, passed: 1 }, cases: [{ retrieval: { rank: 1 } }] });
    expect(JSON.stringify([seen, await listSuites(viewer)])).not.toContain("pay");
  });

  it("is no way to search as others, nor to remove a guard that one cannot see", async () => {
    const { run, person, operator } = await setUp([retries, noPay]);
    const curator = await person("curator");
    const spying = { task: "salary", groups: ["restricted-readers"] };
    expect(await codeOf(curator.run("saveCase", { suite: "core", ...spying }))).toBe("missing_permission");
    expect((await refusal(run(curator, { cases: [spying] }))).message).toContain(
      "may read documents that you may not",
    );
    const probes = await run(curator, {
      cases: ["pay.md", "none.md"].map((path) => ({ name: path, task: "salary", expect: path })),
    });
    expect(probes.cases.map(({ retrieval }) => retrieval.faults)).toEqual([
      ["pay.md is not found."],
      ["none.md is not found."],
    ]);

    expect(await codeOf(curator.run("deleteCase", { suite: "core", case: "no-pay" }))).toBe("case_not_found");
    expect(await codeOf(curator.run("deleteSuite", { suite: "core" }))).toBe("missing_permission");
    expect(await codeOf(curator.run("saveSuite", { suite: "core", gate: false }))).toBe("missing_permission");
    await curator.run("saveSuite", { suite: "core", cases: [] });
    expect((await run(operator)).cases.map(({ name }) => name)).toEqual(["no-pay"]);
  });

  it("hides a case that may quote what its groups read, and never tells which guessed names exist", async () => {
    const { run, person, operator } = await setUp([
      { task: "salary", groups: ["restricted-readers"], snippets: "salary run" },
    ]);
    const [guesser, partner] = [await person("curator"), await person("curator")];
    const cases = ["pay.md", "none.md"].map((name) => ({ name, task: "any", never: `docs:${name}` }));
    expect((await guesser.run("saveSuite", { suite: "core", cases })).warnings).toEqual(
      cases.map(({ never }) => `"${never}" names no document that you may read.`),
    );
    expect(await run(partner)).toMatchObject({
      partial: true,
      cases: [{ name: "pay.md" }, { name: "none.md" }],
    });
    expect(
      (await operator.run("saveCase", { suite: "core", task: "other", groups: ["restricted-reader"] }))
        .warnings,
    ).toEqual([expect.stringContaining("did not exist")]);
  });

  it("is compared with another, case by case", async () => {
    const { run, sync, operator } = await setUp([retries, { name: "quota", task: "disk quota" }]);
    const earlier = await run();
    await sync({ "rival.md": rival, "quota.md": "The disk quota is small." });
    await operator.run("saveCase", { suite: "core", ...noPay });
    const { cases } = await compareRuns(await operator.principal(), earlier.id, (await run()).id);
    expect(cases.map(({ name, change }) => `${name} ${change}`)).toEqual([
      "retries broken",
      "quota fixed",
      "no-pay added",
    ]);
  });

  it("happens on schedule, once an interval", async () => {
    const { operator, workspaceId } = await setUp([retries]);
    await operator.run("saveSuite", { suite: "manual", every_hours: 0, cases: [retries] });
    const started = async () =>
      (await runDueSuites(), await viewRuns(await operator.principal(), {})).map(
        (run) => `${run.suite} ${run.started_by}`,
      );
    expect([await started(), await started()]).toEqual([["core The schedule"], ["core The schedule"]]);
    await db().evalRun.updateMany({
      where: { workspaceId },
      data: { createdAt: new Date(Date.now() - 24 * 3600_000) },
    });
    expect(await started()).toHaveLength(2);
  });
});

describe("the gate", () => {
  const checksOf = ({ proposal }) => proposal.checks.map(({ code, effect }) => `${code} ${effect}`);

  it("stops what buries a critical case, unseen by agents, until someone overrides it", async () => {
    const { sync, operator, gate } = await setUp([
      { ...retries, critical: true },
      { name: "quota", task: "disk quota" },
      noPay,
    ]);
    const stopped = await sync({ "rival.md": rival, "quota.md": "The disk quota is small." });
    expect([stopped.state, checksOf(stopped)]).toEqual(["blocked", ["critical_case_broken block"]]);
    expect(await gate(stopped.proposalId)).toEqual(["retries broken", "quota fixed", "no-pay same"]);
    expect(await operator.find("failed call quota")).toEqual(["guide.md"]);
    expect(await codeOf(operator.run("approveProposal", { id: stopped.proposalId }))).toBe(
      "proposal_blocked",
    );
    await operator.run("approveProposal", { id: stopped.proposalId, override: "The rival is right" });
    expect((await operator.find(retries.task))[0]).toBe("rival.md");
    // It fails already, so it does not stop the next change.
    expect((await sync({ "misc.md": "Lunch is at one." })).state).toBe("published");
  });

  it.each([
    ["removes it", { "guide.md": null }],
    ["restricts it", { "guide.md": `---\nsensitivity: restricted\n---\n${guide}` }],
    ["supersedes it", { "new.md": "---\nsupersedes: guide.md\n---\nOther words." }],
  ])("stops a proposal that %s", async (_how, changes) => {
    const { sync } = await setUp([{ ...retries, critical: true }]);
    expect(checksOf(await sync(changes))).toContain("critical_case_broken block");
  });

  it("only warns of an ordinary case, and ignores a suite that is off it", async () => {
    const { sync, operator } = await setUp([retries]);
    await operator.run("saveSuite", { suite: "off", gate: false, cases: [{ ...retries, critical: true }] });
    const published = await sync({ "rival.md": rival });
    expect([published.state, checksOf(published)]).toEqual(["published", ["case_broken warn"]]);
  });

  it("stops a leak, whatever the source's own checks say, and in a first release too", async () => {
    const { sync, source, gate, person } = await setUp([{ ...noPay, never: ["docs:pay.md", "payroll:"] }], {
      blocking_checks: [],
    });
    const stopped = await sync({ "pay.md": "Retry the salary run." });
    expect(checksOf(stopped)).toContain("evaluation_leak block");
    expect(await gate(stopped.proposalId)).toEqual(["no-pay leaks"]);
    expect(await gate(stopped.proposalId, await person("curator", ["platform"]))).toEqual([]);
    expect((await source({ "a.md": "Each salary" }, { name: "payroll" })).first.state).toBe("blocked");
  });

  it("looks again at approval, and when a suite changes, but never holds up a withdrawal", async () => {
    const { sync, source, operator, gate } = await setUp([{ ...retries, within: 2, critical: true }]);
    await operator.run("updateSource", { source: "docs", publish: "review" });
    const { proposalId: id, state } = await sync({ "rival.md": rival });
    await source({ "second.md": `${rival} Again.` }, { name: "wiki" });
    expect(state).toBe("in_review");
    expect((await refusal(operator.run("approveProposal", { id, override: "Unseen" }))).message).toContain(
      "It is now blocked",
    );
    await runJobs();
    expect(await gate(id)).toEqual(["retries broken"]);

    await operator.run("saveSuite", { suite: "core", cases: [{ ...retries, within: 3, critical: true }] });
    await runJobs();
    expect(await gate(id)).toEqual(["retries worse"]);
    expect(await operator.run("approveProposal", { id })).toMatchObject({ state: "published" });
    await operator.run("withdrawDocument", { source: "docs", path: "guide.md", reason: "Leak" });
    expect(await operator.find("backoff")).toEqual([]);
  });
});

it("scores a source by what is wrong with the documents that the viewer may read", async () => {
  const { source, person } = await scenario();
  await source({ "fine.md": "# Fine" }, { name: "tidy", owner: "staffed" });
  await source({
    "old.md": "---\nreviewed: 2001-01-01\n---\nOld",
    "example.md": "```json\n{oops}\n```",
    "wall.md": "No heading here at all. ".repeat(300),
    "a.md": "Same",
    "b.md": "Same",
    "broken.pdf": "not a PDF",
    "hidden.md": "---\nsensitivity: restricted\nreviewed: 2001-01-01\n---\nSame",
  });
  const [docs, tidy] = await scoreSources(await (await person("admin", ["staffed"])).principal());
  expect(tidy).toMatchObject({ source: "tidy", score: 100, deductions: [] });
  expect(
    docs.deductions.map(({ flaw, points, documents }) => [
      flaw,
      points,
      ...documents.map(({ path }) => path),
    ]),
  ).toEqual([
    ["no_owner", 20],
    ["old_review", 4, "old.md"],
    ["failing_example", 3, "example.md"],
    ["skipped_files", 3],
    ["duplicates", 2, "b.md"],
    ["lost_headings", 2, "wall.md"],
  ]);
  expect(docs.score).toBe(66);
});
