import { createHmac } from "node:crypto";
import { afterAll, afterEach, beforeEach, describe, expect, it } from "vitest";
import { serveDelivery } from "@/lib/api/serve-push";
import { removeFolders } from "@/lib/ingest/connectors/testing/temporary-folder";
import { db } from "@/lib/platform/db";
import { runJobs } from "@/lib/runtime/testing/scenario";
import { startForge } from "../forge/testing/forge-server";
import { BY_CLAUDE, daysAgo, makeCode } from "../testing/make-code";
import { qualityScenario } from "../testing/quality-scenario";

afterAll(removeFolders);

describe.each(["github", "gitlab"])("pull requests from %s", (kind) => {
  let workspace, code, server, shas;
  const minutesBefore = (days, minutes) => new Date(daysAgo(days).getTime() - minutes * 60_000);
  const merged = (days, minutesOpen) => ({
    mergedAt: daysAgo(days),
    createdAt: minutesBefore(days, minutesOpen),
  });
  const by = { authorEmail: "test@colophon.example" };
  const connect = () => workspace.add(code.path, { forge: { ...server.forge, token: server.token } });

  beforeEach(async () => {
    [workspace, code] = [await qualityScenario(), makeCode()];
    shas = {
      direct: code.land(50, "Start", { "a.ts": "a\n" }),
      squash: code.land(49, "Add the cart (#1)", { "cart.ts": "line\n".repeat(1000) }),
      first: code.land(48, "Add the till", { "till.ts": "a\n" }),
      last: code.land(48, "Wire the till", { "a.ts": "b\n" }),
      labelled: code.land(47, "Mend the till (#3)", { "till.ts": "b\n" }),
    };
    const approved = [{ reviewer: "grace" }];
    server = await startForge(kind, [
      {
        number: 1,
        sha: shas.squash,
        ...merged(49, 5),
        reviews: approved,
        commits: [{ message: "Try" }, { sha: "ab".repeat(20), message: `Try again${BY_CLAUDE}` }],
      },
      {
        number: 2,
        sha: shas.last,
        method: "rebase",
        branch: "codex/till",
        ...merged(48, 120),
        reviews: approved,
        commits: [
          { ...by, message: "Add the till" },
          { ...by, message: "Wire the till" },
        ],
      },
      { number: 3, sha: shas.labelled, labels: ["Bug"], ...merged(47, 60) },
      { number: 4, ...merged(46, 60), branch: "claude/to-another-branch" },
    ]);
    server.maxPageSize = 3;
  });
  afterEach(async () => {
    await db().repository.deleteMany();
    await server.close();
  });

  it("add marks, fixes, reviews and times, and count a rebased one once", async () => {
    expect((await connect()).counts.pulls).toBe(4);
    expect(await workspace.changes()).toMatchObject([
      { sha: shas.labelled, class: "none", is_fix: true, review: "unreviewed", merge_seconds: 3600 },
      { sha: shas.last, tools: ["codex"], number: 2, review: "approved", merge_seconds: 7200 },
      {
        sha: shas.first,
        tools: ["codex"],
        number: 2,
        review: "part",
        merge_seconds: null,
        fixed_by: shas.labelled,
      },
      { sha: shas.squash, tools: ["claude"], review: "rushed" },
      { sha: shas.direct, review: "direct" },
    ]);
    expect((await workspace.summary()).measures.review).toMatchObject({
      ai: { hits: 1, count: 2 },
      none: { hits: 1, count: 1 },
      counts: { direct: { ai: 0, none: 1 } },
    });
    expect((await workspace.story("abababa")).sha).toBe(shas.squash);
  });

  it("let a revert or a tag of a number reach every commit of a rebase", async () => {
    await connect();
    const revert = code.land(45, "Revert #2");
    await workspace.sync();
    await workspace.run("reportTags", { repository: "shop", tags: [{ pull: 2, tool: "amp" }] });
    for (const sha of [shas.first, shas.last])
      expect(await workspace.story(sha)).toMatchObject({ reverted_by: revert, tools: ["amp", "codex"] });
  });

  it("wait out a rate limit, call nothing a direct push meanwhile, and go on where they stopped", async () => {
    server.limit(4);
    const state = await connect();
    expect(state).toMatchObject({
      state: "ready",
      pulls: { read_until: null, error: null, resumes_at: expect.any(Date) },
    });
    expect(await workspace.shas({ only: "direct" })).toEqual([]);
    server.takeCounts();
    await workspace.sync();
    expect(server.takeCounts()).toEqual({ list: 0, commits: 0, reviews: 0 });

    server.limit(null);
    await db().repository.updateMany({ data: { pullsResumeAt: new Date() } });
    await runJobs({ delayed: true });
    expect(server.takeCounts().commits).toBe(4 - state.counts.pulls);
    expect(await workspace.shas({ only: "direct" })).toEqual([shas.direct]);
  });

  it("report a refused token, and leave git's figures standing", async () => {
    const state = await workspace.add(code.path, { forge: { ...server.forge, token: "wrong" } });
    expect(state).toMatchObject({
      state: "ready",
      counts: { changes: 5 },
      pulls: { error: expect.stringMatching(/token/) },
    });
    await workspace.run("updateRepository", {
      repository: "shop",
      forge: { ...server.forge, token: server.token },
    });
    expect(await workspace.state()).toMatchObject({ counts: { pulls: 4 }, pulls: { error: null } });
  });

  it("are linked again after everything is read anew", async () => {
    await connect();
    const before = await workspace.changes();
    await workspace.sync({ full: true });
    expect(await workspace.changes()).toEqual(before);
  });

  it("arrive at once by a signed webhook, and not by a forged one", async () => {
    const { id } = await connect();
    const { secret } = await workspace.run("createRepositoryWebhook", { repository: "shop" });
    const sha = code.land(0, "Add receipts (#5)");
    server.put({ number: 5, sha, branch: "copilot/receipts", ...merged(0, 10) });
    const body = JSON.stringify({ object_kind: "push", ref: "refs/heads/main" });
    const deliver = async (key) => {
      const signature = `sha256=${createHmac("sha256", key).update(body).digest("hex")}`;
      const headers =
        kind === "github"
          ? { "x-github-event": "push", "x-hub-signature-256": signature }
          : { "x-gitlab-event": "Push Hook", "x-gitlab-token": key };
      const { status } = await serveDelivery(
        new Request("http://127.0.0.1/", { method: "POST", headers, body }),
        id,
      );
      await runJobs();
      return [status, await workspace.shas({ tool: "copilot", class: "ai" })];
    };
    expect(await deliver("forged")).toEqual([401, []]);
    expect(await deliver(secret)).toEqual([200, [sha]]);
  });
});
