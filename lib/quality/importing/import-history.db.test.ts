import { readFileSync, rmSync } from "node:fs";
import { afterAll, beforeEach, describe, expect, it } from "vitest";
import { serveRepository } from "@/lib/ingest/connectors/testing/git-server";
import { makeFolder, removeFolders } from "@/lib/ingest/connectors/testing/temporary-folder";
import { db } from "@/lib/platform/db";
import { finders } from "@/lib/runtime/catalog";
import { inventHistory } from "@/lib/runtime/example/invent-history";
import { writeHistory } from "@/lib/runtime/example/write-history";
import { refusal, runJobs } from "@/lib/runtime/testing/scenario";
import { historiesFolder } from "../repositories/reach-repository";
import { BY_CLAUDE, daysAgo, makeCode } from "../testing/make-code";
import { qualityScenario } from "../testing/quality-scenario";
import { scheduleImports } from "./schedule-imports";

let workspace, code, shas;
beforeEach(async () => {
  [workspace, code] = [await qualityScenario(), makeCode()];
  shas = {
    root: code.land(90, "Start", { "tax.ts": "one\n", "fee.ts": "fee\n" }),
    tax: code.land(60, `Add tax${BY_CLAUDE}`, { "tax.ts": "one\nrate = 2\n" }),
    fee: code.land(55, "Add a fee", { "fee.ts": "fee\nfive\n" }),
    fix: code.land(50, "PAY-12: fix the rate", { "tax.ts": "one\nrate = 0.2\n" }),
  };
});
afterAll(removeFolders);

const codesOf = ({ notices }) => notices.map(({ code }) => code);
const cloneOf = (...flags) => {
  const folder = makeFolder();
  code.git("clone", "--quiet", ...flags, `file://${code.path}`, folder);
  return folder;
};
const removeObject = (name) => {
  const id = code.git("rev-parse", name);
  const file = `${code.path}/.git/objects/${id.slice(0, 2)}/${id.slice(2)}`;
  const saved = readFileSync(file);
  rmSync(file);
  return { [file.slice(code.path.length + 1)]: saved };
};

describe("a location", () => {
  it("may be a work tree, a bare repository or a URL with a token, and reads the same", async () => {
    code.git(
      "notes",
      "--ref=ai",
      "add",
      "-m",
      '---\n{"prompts": {"1": {"agent_id": {"tool": "cursor"}}}}',
      shas.fee,
    );
    const server = await serveRepository(code, {
      admit: ({ headers }) => headers.authorization !== undefined,
    });
    await workspace.add(code.path);
    await workspace.add(cloneOf("--mirror"), { name: "bare" });
    await workspace.add(server.url, { name: "remote", credentials: { token: "made-up" } });
    await server.close();
    for (const repository of ["shop", "bare", "remote"])
      expect(await workspace.changes({ repository })).toMatchObject([
        { sha: shas.fix, class: "none", is_fix: true, size: 2 },
        { sha: shas.fee, class: "ai", tools: ["cursor"], fixed_by: null },
        { sha: shas.tax, class: "ai", tools: ["claude"], fixed_by: shas.fix, reverted_by: null },
        { sha: shas.root, class: "none", size: 2 },
      ]);
    expect(JSON.stringify((await workspace.events()).map(({ details }) => details))).not.toContain("made-up");
  });

  it("may use SHA-256, and odd names and messages", async () => {
    const odd = makeCode(["--object-format=sha256"]);
    const name = 'a "b"\tü [x].py';
    odd.land(9, "Start", { "logo.png": Uint8Array.of(0, 1), "yarn.lock": "a\nb\n" });
    const first = odd.land(8, `${"🙂".repeat(5000)}\n\n${"x\n".repeat(90_000)}${BY_CLAUDE}`, {
      [name]: "-- a\n",
    });
    const fix = odd.land(7, "fix: it", { [name]: "b\n" });
    await workspace.add(odd.path);
    expect(await workspace.changes()).toMatchObject([
      { size: 2 },
      { class: "ai", fixed_by: fix },
      { size: 0 },
    ]);
    expect((await workspace.story(first.slice(0, 7))).fixes[0].by).toBe(`${name}:1`);
  });

  it("is refused with its cause if it is no repository, or is not allowed", async () => {
    const fields = { name: "shop", team: "platform" };
    expect((await refusal(workspace.add(makeFolder()))).message).toMatch(
      /not the top folder of a git repository/,
    );
    await workspace.operator.run("createGroup", { name: "platform" });
    const manager = await workspace.person("manager");
    expect((await refusal(manager.run("addRepository", { ...fields, location: code.path }))).code).toBe(
      "location_not_allowed",
    );
    expect((await workspace.add(code.path, { ref: "trunk" })).error.message).toMatch(
      /no branch, tag or commit trunk. It has main/,
    );
  });

  it("keeps its figures, and raises a finding, when it can no longer be read", async () => {
    const { observed_until } = await workspace.add(code.path);
    rmSync(code.path, { recursive: true });
    expect(await workspace.sync()).toMatchObject({ state: "failed", observed_until, counts: { changes: 4 } });
    const findings = (await Promise.all(finders.map((find) => find(workspace.principal)))).flat();
    expect(findings).toContainEqual(
      expect.objectContaining({ title: "The history of shop could not be read" }),
    );
  });

  it("does not take its secrets to another address", async () => {
    const forge = { token: "made-up", kind: "github", api: "http://127.0.0.1:9", project: "acme/shop" };
    await workspace.operator.run("addRepository", {
      name: "shop",
      team: "platform",
      location: code.path,
      forge,
      credentials: { token: "made-up" },
    });
    const moved = await workspace.run("updateRepository", { repository: "shop", location: cloneOf() });
    expect(moved).toMatchObject({ has_credentials: false, forge: null });
  });
});

describe("a later import", () => {
  it("adds only what is new, on the schedule, and links it to what was there", async () => {
    await workspace.add(code.path);
    const ids = () => db().change.findMany({ where: { sha: shas.tax }, select: { id: true } });
    const before = await ids();
    const revert = code.land(49, 'Revert "Add a fee"', { "fee.ts": "fee\n" });
    await scheduleImports();
    expect((await workspace.state()).state).toBe("ready");
    await db().repository.updateMany({
      where: { workspaceId: workspace.workspaceId },
      data: { requestedAt: daysAgo(1) },
    });
    await scheduleImports();
    await runJobs();
    expect((await workspace.story(shas.fee)).reverted_by).toBe(revert);
    expect(await workspace.shas({ only: "reverted" })).toEqual([shas.fee]);
    expect(await ids()).toEqual(before);
    expect((await workspace.events({ action: "repo.import" })).at(-1).details.after).toMatchObject({
      added: 1,
    });
  });

  it("drops what a force push took away, with the defects and reverts that it showed, and says so", async () => {
    code.land(49, 'Revert "Add a fee"');
    await workspace.add(code.path);
    code.git("reset", "--quiet", "--hard", shas.fee);
    const other = code.land(40, "Add a till");
    const state = await workspace.sync();
    expect(await workspace.shas()).toEqual([other, shas.fee, shas.tax, shas.root]);
    expect([await workspace.shas({ only: "defective" }), await workspace.shas({ only: "reverted" })]).toEqual(
      [[], []],
    );
    expect(state.notices).toEqual([
      { code: "rewritten", message: expect.stringContaining("lost 2 changes") },
    ]);
  });

  it("tells a branch that moved to a merge of itself from a force push, and keeps the corrections of what that took in", async () => {
    await workspace.add(code.path);
    await workspace.run("correctChange", {
      repository: "shop",
      sha: shas.tax,
      class: "none",
      reason: "Unasked.",
    });
    await workspace.run("correctChange", {
      repository: "shop",
      sha: shas.fee,
      class: "ai",
      tools: ["amp"],
      reason: "Said so.",
    });
    code.git("checkout", "--quiet", "-b", "side", shas.root);
    code.land(45, "Add a till", { "till.ts": "a\n" });
    code.git("merge", "--quiet", "--no-edit", "main");
    code.git("branch", "--force", "main");
    expect((await workspace.sync()).notices).toMatchObject([
      { message: expect.stringContaining("in place of 3 changes") },
    ]);
    expect((await workspace.changes()).map(({ tools }) => tools)).toEqual([["amp"], [], []]);
  });

  it("stays on its branch when another is checked out in the folder", async () => {
    await workspace.add(code.path);
    code.git("checkout", "--quiet", "-b", "topic", shas.tax);
    code.land(1, "Try something");
    expect(await workspace.sync()).toMatchObject({ head: shas.fix, branch: "main", notices: [] });
  });

  it("says that two repositories share their history", async () => {
    await workspace.add(code.path);
    expect((await workspace.add(cloneOf(), { name: "fork" })).notices).toMatchObject([
      { message: expect.stringContaining("shares history with shop") },
    ]);
  });

  it("sees a note that was added to an old commit, or taken off", async () => {
    await workspace.add(code.path);
    code.git(
      "notes",
      "--ref=ai",
      "add",
      "-m",
      '---\r\n{"prompts": {"1": {"agent_id": {"tool": "Codex"}}}}',
      shas.fee,
    );
    await workspace.sync();
    expect((await workspace.story(shas.fee)).tools).toEqual(["codex"]);
    code.git("notes", "--ref=ai", "remove", shas.fee);
    await workspace.sync();
    expect((await workspace.story(shas.fee)).class).toBe("none");
  });

  it("starts at `since`, and reads further back when that is taken away", async () => {
    await workspace.add(code.path, { since: daysAgo(57).toISOString() });
    expect(await workspace.changes()).toMatchObject([{ sha: shas.fix }, { sha: shas.fee, size: 1 }]);
    await workspace.run("updateRepository", { repository: "shop", since: null });
    expect(await workspace.shas({ only: "defective" })).toEqual([shas.tax]);
  });

  it("traces fixes on a worker that has lost the clone", async () => {
    const { id } = await workspace.add(code.path);
    rmSync(`${historiesFolder()}/${id}`, { recursive: true });
    const { fee } = shas;
    await workspace.run("setQualityRules", { fix_words: ["add"] });
    expect((await workspace.story(fee)).trace).toBe("done");
  });

  it("reads a history longer than a batch, and traces each fix to the change that it was made for", async () => {
    const [folder, commits] = [makeFolder(), [...inventHistory(2000, 300, Date.now())]];
    const all = await writeHistory(folder, commits);
    expect(await workspace.add(folder)).toMatchObject({
      state: "ready",
      counts: { changes: commits.length },
    });
    const traced = await db().change.findMany({
      where: { sha: { in: all }, trace: "done" },
      orderBy: { position: "asc" },
    });
    expect(traced.map(({ blamesSha }) => blamesSha)).toEqual(
      commits.flatMap(({ fixes }) => (fixes ? all[fixes] : [])),
    );
    expect((await workspace.summary()).flags).toMatchObject([{ kind: "team", name: "payments" }]);
  });
});

describe("a history with holes", () => {
  it("counts a shallow clone's boundary as unknown, and reads the rest once it is deepened", async () => {
    const shallow = cloneOf("--depth=2");
    expect(codesOf(await workspace.add(shallow))).toEqual(["shallow"]);
    expect(await workspace.changes()).toMatchObject([{ size: 2 }, { sha: shas.fee, size: null }]);
    expect([
      await workspace.shas({ only: "defective" }),
      await workspace.shas({ only: "defect_unknown" }),
    ]).toEqual([[], [shas.fee]]);
    code.git("-C", shallow, "fetch", "--quiet", "--unshallow");
    expect(codesOf(await workspace.sync())).toEqual([]);
    expect(await workspace.shas({ only: "defective" })).toEqual([shas.tax]);
  });

  it("reads a shallow clone that is served over HTTP the same", async () => {
    const server = await serveRepository({ path: cloneOf("--depth=2") });
    const state = await workspace.add(server.url);
    await server.close();
    expect([codesOf(state), state.counts.changes]).toEqual([["shallow"], 2]);
  });

  it("knows no size and no defect where a blob is missing, and keeps the others", async () => {
    const saved = removeObject(`${shas.tax}:tax.ts`);
    expect(codesOf(await workspace.add(code.path))).toEqual(["missing_objects", "untraceable"]);
    expect((await workspace.changes()).map(({ size }) => size)).toEqual([null, 1, null, 2]);
    expect(await workspace.shas({ only: "defect_unknown" })).toEqual([shas.tax]);
    code.write(saved);
    expect(codesOf(await workspace.sync({ full: true }))).toEqual([]);
    expect(await workspace.shas({ only: "defective" })).toEqual([shas.tax]);
  });

  it.each(["blob:none", "tree:0"])(
    "classifies a partial clone (%s) without fetching, and says why it has no defects",
    async (filter) => {
      code.git("config", "uploadpack.allowFilter", "true");
      expect(codesOf(await workspace.add(cloneOf("--bare", `--filter=${filter}`)))).toContain("untraceable");
      expect(await workspace.shas({ class: "ai" })).toEqual([shas.tax]);
      expect((await workspace.summary()).measures.defects.ai).toMatchObject({ count: 0, estimate: null });
    },
  );

  it("ends the history at a missing commit", async () => {
    removeObject(shas.tax);
    expect(codesOf(await workspace.add(code.path))).toEqual(["shallow"]);
    expect(await workspace.shas()).toEqual([shas.fix, shas.fee]);
  });
});
