import { afterAll, beforeEach, describe, expect, it } from "vitest";
import { removeFolders } from "@/lib/ingest/connectors/testing/temporary-folder";
import { db } from "@/lib/platform/db";
import { refusal, runJobs } from "@/lib/runtime/testing/scenario";
import { receiveCoverage, receiveDefects, receiveTags } from "../reports/receive-file";
import { BY_CLAUDE, daysAgo, makeCode } from "../testing/make-code";
import { qualityScenario } from "../testing/quality-scenario";

const repository = "shop";
let workspace, code, shas;
beforeEach(async () => {
  [workspace, code] = [await qualityScenario(), makeCode()];
  const CODEOWNERS = "* @someone\n/services/cart/ @acme/Checkout\n*.sql @acme/data\n";
  const house = { GIT_AUTHOR_EMAIL: "agent@example.com" };
  shas = {
    root: code.land(100, "Start", { CODEOWNERS, "services/cart/a.ts": "a\n", "services/till/a.ts": "a\n" }),
    cart: code.land(90, `Add the cart (#1)${BY_CLAUDE}`, { "services/cart/a.ts": "a\nb\n" }),
    both: code.land(
      80,
      "Add the till (#2)",
      { "services/till/a.sql": "a\n", "services/cart/b.ts": "b\n" },
      house,
    ),
    fix: code.land(50, "Fix the cart (#3)", { "services/cart/a.ts": "a\nc\n" }),
  };
  await workspace.add(code.path);
});
afterAll(removeFolders);

async function send(receive, body, input = {}) {
  const request = new Request("http://127.0.0.1/", { method: "POST", body });
  const result = await receive(await workspace.operator.caller(), { repository, ...input }, request);
  await runJobs();
  return result;
}

describe("rules", () => {
  it("add a mark and a bot, and turn a built-in mark off, for the changes that are already read", async () => {
    const marks = [{ tool: "house", kind: "address", value: "Agent@example.com" }];
    await workspace.run("setQualityRules", {
      marks,
      ignored_marks: ["noreply@anthropic.com"],
      bots: ["test@colophon.example"],
    });
    expect((await workspace.changes()).map((change) => change.class)).toEqual(["bot", "ai", "bot", "bot"]);
    expect((await workspace.story(shas.both)).found.evidence).toEqual([
      { tool: "house", kind: "address", text: "Author: agent@example.com", commit: shas.both },
    ]);
    expect((await workspace.story(shas.cart)).fixed_by).toBeNull();
  });

  it("decide how late a fix may come, and what a fix is", async () => {
    expect([
      (await workspace.story(shas.cart)).fixed_by,
      await workspace.shas({ only: "defective" }),
    ]).toEqual([shas.fix, []]);
    await workspace.run("setQualityRules", { defect_window_days: 40 });
    expect(await workspace.shas({ only: "defective" })).toEqual([shas.cart]);
    await workspace.run("setQualityRules", { fix_words: ["mend"] });
    expect(await workspace.shas({ only: "defective" })).toEqual([]);
  });

  it.each([
    [{ ignored_marks: ["nobody@example.com"] }, /No built-in mark is nobody@example.com/],
    [{ marks: [{ tool: "house", kind: "address", value: "example.com" }] }, /An address is whole/],
    [{ fix_words: ["hot fix"] }, /single words/],
  ])("refuse %j", async (rules, message) => {
    expect((await refusal(workspace.run("setQualityRules", rules))).message).toMatch(message);
  });
});

describe("services and teams", () => {
  it("come from CODEOWNERS, then from the repository", async () => {
    expect(await workspace.story(shas.both)).toMatchObject({
      services: ["shop", "shop/services/cart"],
      teams: ["checkout", "data"],
    });
    expect((await workspace.story(shas.root)).teams).toEqual(["checkout", "platform"]);
  });

  it("come from the first rule that matches, before either", async () => {
    const services = [{ path: "*.sql", service: "Schema", team: "dba" }, { path: "services/*" }];
    await workspace.run("updateRepository", { repository, services });
    expect(await workspace.story(shas.both)).toMatchObject({
      services: ["cart", "schema"],
      teams: ["checkout", "dba"],
    });
    expect(await workspace.shas({ service: "till" })).toEqual([shas.root]);
  });

  it("follow a new CODEOWNERS", async () => {
    code.land(1, "Hand the cart over", { CODEOWNERS: "\uFEFFservices/cart/** @acme/sales\r\n" });
    await workspace.sync();
    expect((await workspace.story(shas.cart)).teams).toEqual(["sales"]);
  });
});

describe("a correction", () => {
  const correction = () => ({
    repository,
    sha: shas.cart.slice(0, 7),
    class: "none",
    reason: "Added unasked.",
  });

  it("holds at once, is on record, and outlasts a full import and the repository itself", async () => {
    const manager = await workspace.person("manager");
    expect(await manager.run("correctChange", correction())).toEqual({
      sha: shas.cart,
      class: "none",
      tools: [],
    });
    expect((await workspace.events({ action: "change.correct" }))[0]).toMatchObject({
      actorId: manager.id,
      reason: "Added unasked.",
      details: { before: { class: "ai" }, after: { class: "none" } },
    });
    await workspace.sync({ full: true });
    await workspace.run("deleteRepository", { repository });
    await workspace.add(code.path);
    expect(await workspace.story(shas.cart)).toMatchObject({
      class: "none",
      found: { class: "ai" },
      correction: { by: "Example manager" },
    });
    expect(await workspace.run("uncorrectChange", { repository, sha: shas.cart })).toMatchObject({
      class: "ai",
    });
  });

  it("does not reach another workspace that has the same commit", async () => {
    const other = await qualityScenario();
    await other.add(code.path);
    await workspace.run("correctChange", correction());
    expect((await other.sync({ full: true })).counts.ai).toBe(1);
  });
});

describe("reports", () => {
  const reported = () => workspace.shas({ only: "reported" });

  it("count a defect within the window, move it when its id is sent again, and can be withdrawn", async () => {
    const csv = `Key;Type;PR;Created\nINC-1;Incident;#1;${daysAgo(89).toISOString()}\nB-2;bug;2;${daysAgo(1).toISOString()}\n`;
    expect(await send(receiveDefects, csv)).toEqual({ stored: 2, waiting: 0 });
    expect([await reported(), await workspace.shas({ only: "report_unknown" })]).toEqual([
      [shas.cart],
      [shas.root],
    ]);
    await workspace.run("reportDefects", {
      repository,
      defects: [
        { id: "INC-1", commit: shas.root },
        { id: "INC-1", pull: 3 },
      ],
    });
    expect(await reported()).toEqual([shas.fix, shas.root]);
    await workspace.run("withdrawDefect", { repository, id: "INC-1" });
    expect(await reported()).toEqual([]);
  });

  it("measure nothing by a defect that came long after its change, or before it", async () => {
    const dated = (id, commit, days) => ({ id, commit, at: daysAgo(days).toISOString() });
    await workspace.run("reportDefects", {
      repository,
      defects: [dated("LATE", shas.root, 1), dated("EARLY", shas.fix, 60)],
    });
    expect([await reported(), await workspace.shas({ only: "report_eligible" })]).toEqual([[], []]);
    expect((await workspace.state()).notices).toMatchObject([{ code: "early_reports" }]);
  });

  it("refuse another project's pull request, and a tag that names no AI", async () => {
    const forge = { kind: "github", api: "http://127.0.0.1:9", project: "acme/shop" };
    await db().repository.updateMany({ where: { workspaceId: workspace.workspaceId }, data: { forge } });
    const csv =
      "id,pr\nA,https://github.com/Acme/shop/pull/1\nB,https://github.com/acme/workshop/pull/1\nC,acme/till#1\n";
    expect((await refusal(send(receiveDefects, csv))).message).toMatch(
      /2 problems.\nLine 3: .*another project.*\nLine 4/,
    );
    expect((await refusal(send(receiveTags, "pr,tool\n2,Human\n"))).message).toMatch(
      /Line 2: tool: A tag says that AI helped/,
    );
  });

  it("store nothing of a file with a bad row, and name its line", async () => {
    const { message } = await refusal(send(receiveDefects, `id,commit\nA,${shas.cart}\nB,1.23E+45\n`));
    expect(message).toMatch(/^Nothing was stored.*\nLine 3: /);
    expect((await workspace.state()).counts.defect_reports).toBe(0);
  });

  it("keep a tag until its change is read, and until it is withdrawn", async () => {
    const sha = code.land(1, "Add receipts");
    expect(await send(receiveTags, `commit,tool\n${sha.slice(0, 10)},GitHub Copilot\n`)).toEqual({
      stored: 1,
      waiting: 1,
    });
    expect((await workspace.state()).notices).toMatchObject([{ code: "stray_reports" }]);
    expect((await workspace.sync()).notices).toEqual([]);
    expect((await workspace.story(sha)).found.evidence).toMatchObject([
      { tool: "copilot", text: "gateway: GitHub Copilot" },
    ]);
    await workspace.run("withdrawTags", { repository });
    expect((await workspace.story(sha)).class).toBe("none");
  });
});

describe("coverage", () => {
  const lcov = (files) =>
    Object.entries(files)
      .map(
        ([path, hits]) =>
          `SF:/ci/work/${path}\n${hits.map((hit, line) => `DA:${line + 1},${hit}\n`).join("")}end_of_record\n`,
      )
      .join("");
  const upload = (commit, cart, name) =>
    send(
      receiveCoverage,
      lcov({ "services/cart/a.ts": cart, "services/till/a.ts": [commit === shas.root ? 1 : 0] }),
      { commit, name },
    );
  const deltas = async () => (await workspace.changes()).map(({ coverage_delta }) => coverage_delta);

  it("is the touched service's, less that at the parent, and unknown without either report", async () => {
    await upload(shas.cart, [1, 1, 1, 0]);
    expect(await deltas()).toEqual([null, null, null, null]);
    await upload(shas.root, [1, 0]);
    expect(await deltas()).toEqual([null, null, 25, null]);
    await upload(shas.root, [1, 1]);
    expect(
      (await workspace.summary({ service: "shop/services/cart" })).measures.coverage.ai.estimate.value,
    ).toBe(-25);
  });

  it("merges the suites that both commits have, line by line, and leaves out one that only one has", async () => {
    await upload(shas.root, [1, 0, 0, 0], "unit");
    await upload(shas.root, [0, 1, 0, 0], "browser");
    await upload(shas.cart, [1, 0, 0, 0], "unit");
    expect((await deltas())[2]).toBe(0);
    await upload(shas.cart, [1, 1, 1, 0], "browser");
    expect((await deltas())[2]).toBe(25);
  });

  it("says so when a report is of other code, and refuses what is no report", async () => {
    await send(receiveCoverage, lcov({ "elsewhere/z.ts": [1] }), { commit: shas.cart });
    expect((await workspace.state()).notices).toMatchObject([{ code: "stray_coverage" }]);
    expect((await refusal(send(receiveCoverage, "<html></html>", { commit: shas.cart }))).code).toBe(
      "invalid_input",
    );
  });
});
