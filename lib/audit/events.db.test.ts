import { afterEach, beforeAll, describe, expect, it, vi } from "vitest";
import { passwordThrottle, startSession } from "@/lib/access/sessions";
import { sha256 } from "@/lib/platform/crypto";
import { db } from "@/lib/platform/db";
import { tally } from "@/lib/platform/rate-limit";
import { systemContext } from "@/lib/platform/request-context";
import { codeOf, keyActor, refusal, scenario } from "@/lib/runtime/testing/scenario";
import { callTool } from "@/lib/tools/call-tool";
import { overMcp, overRest } from "@/lib/tools/testing/call-over-http";
import { sealEverything } from "./chain/seal-events";
import { verifyChain } from "./chain/verify-chain";
import { BLOCK_SIZE } from "./derived/terms";
import { summarizeFloods } from "./floods";
import { listEvents } from "./list-events";
import { listRuns } from "./list-runs";
import { summarizeEvents } from "./summary/summarize-events";
import { exportText, note } from "./testing/trail";

let workspace, agent, security, admin;
const list = async (filter, viewer = security, paging) =>
  (await listEvents(await viewer.principal(), filter, paging)).events;

beforeAll(async () => {
  workspace = await scenario();
  await workspace.source({
    "retries.md": "# Retries\n\nBack off twice.",
    "queues.md": "# Queues\n\nDrain them.",
  });
  await workspace.source({ "pay.md": "Figures" }, { name: "payroll", readers: ["hr"] });
  [agent, security, admin] = [
    await workspace.key({ groups: ["platform"] }),
    await workspace.person("security"),
    await workspace.person("admin"),
  ];
});
afterEach(() => vi.useRealTimers());

describe("an event", () => {
  it("holds all that is known of a tool call", async () => {
    const meta = { "colophon/run": "task-7" };
    await overMcp(agent, "initialize", {
      protocolVersion: "2025-06-18",
      capabilities: {},
      clientInfo: { name: "example-agent", version: "1.2" },
    });
    const { body } = await overMcp(agent, "tools/call", {
      name: "search_docs",
      arguments: { query: "retries" },
      _meta: meta,
    });
    expect((await list({ actor_id: agent.id }))[0]).toMatchObject({
      actor_type: "mcp_tool",
      source: "mcp/search_docs",
      endpoint: "/mcp",
      client: "example-agent/1.2",
      address: "192.0.2.1",
      run: "task-7",
      team: "platform",
      outcome: "allowed",
      latency_ms: expect.any(Number),
      details: {
        arguments: { query: "retries" },
        tools: [
          "search_docs",
          "read_doc",
          "list_sources",
          "resolve_version",
          "get_standard",
          "report_outcome",
        ],
        access: { scopes: ["doc:read"] },
        documents: [{ source: "docs", path: "retries.md", release: 1 }],
        result_hash: sha256(JSON.stringify(body.result.structuredContent)),
        limit: { used: 1, of: 500 },
      },
    });
  });

  it("never holds a secret, from a query, an invalid call or a command", async () => {
    const token = ["ghp", "Zk3mQ9vX2bT7nL5cR8wY1aD4fG6hJ0sPuE2i"].join("_");
    await agent.find(`why does ${token} fail`);
    await refusal(agent.read("docs", agent.secret));
    await refusal(agent.call("search_docs", { query: "x", password: "hunter2hunter2" }));
    await refusal(
      workspace.operator.run("addSource", {
        name: "new",
        location: "https://me:hunter2hunter2@",
        token: "hunter2hunter2",
      }),
    );
    const stored = JSON.stringify((await workspace.events()).map(({ details, reason }) => [details, reason]));
    for (const secret of [token, agent.secret, "hunter2hunter2"]) expect(stored).not.toContain(secret);
    expect((await list({ action: "source.add" }))[0].details.arguments).toEqual({
      name: "new",
      location: "[not recorded]",
      token: "[not recorded]",
    });
  });

  it("never holds a key that was put in the wrong place", async () => {
    const { secret } = await workspace.key();
    const caller = { ...(await agent.caller()), client: `tool ${secret}`, run: secret };
    await refusal(callTool("search_docs", caller, { query: "x", [secret]: 1 }));
    await refusal(workspace.operator.run("revokeKey", { id: secret, [secret]: 1 }));
    await workspace.key({ name: secret });
    const searched = await exportText(workspace.operator, { q: secret });
    expect(searched + (await exportText(workspace.operator))).not.toContain(secret.slice(0, 30));
    expect((await list({ actor_id: agent.id }))[0]).toMatchObject({ client: "tool [masked: Colophon key]" });
  });

  it("is found by the run id that its agent sent, and cannot join another's run by naming it", async () => {
    const [own, other] = [await workspace.key(), await workspace.key()];
    await callTool("list_sources", { ...(await own.caller()), run: "task-8" }, {});
    const [event] = await list({ run: "task-8" });
    await callTool("list_sources", { ...(await other.caller()), run: event.run_id }, {});
    expect(await list({ run: event.run_id })).toMatchObject([{ actor_id: own.id }]);
  });

  it("is not looked for in a span that ends before it starts", async () => {
    const backwards = list({ from: new Date("2030-01-02"), to: new Date("2030-01-01") });
    expect((await refusal(backwards)).message).toBe("to: Give a time after `from`.");
  });

  it("is written for a message that never reaches a tool", async () => {
    const key = await workspace.key();
    await overMcp(key, "tools/call", { name: 7 });
    await overMcp(key, "tools/call", { name: "search_docs", arguments: "retries" });
    await overMcp(key, null, null, { body: "{" });
    await overRest(key, "search_docs", { query: "retries", workspace: "no such!" });
    expect((await list({ actor_id: key.id })).map(({ outcome }) => outcome)).toEqual(
      Array(4).fill("invalid"),
    );
  });
});

describe("a flood", () => {
  const refusals = async (action) => {
    await summarizeFloods(0);
    const events = await db().event.findMany({ where: { actorId: "unknown", action } });
    return { events: events.length, attempts: events.reduce((sum, { repeats }) => sum + repeats, 0) };
  };

  it("of bad keys is summarized, from one address or from many", async () => {
    vi.useFakeTimers({ toFake: ["Date"], now: Date.now() });
    for (let attempt = 0; attempt < 40; attempt++) await refusal(keyActor(`clp_wrong${attempt}`).caller());
    expect(await refusals("key.authenticate")).toEqual({ events: 11, attempts: 40 });
    for (let host = 0; host < 200; host++)
      await refusal(keyActor("clp_wrong", {}, { address: `198.51.100.${host}` }).caller());
    expect(await refusals("key.authenticate")).toEqual({ events: 102, attempts: 240 });
    const { id } = await db().workspace.findUnique({ where: { slug: "main" } });
    expect((await verifyChain(id)).valid).toBe(true);
  });

  it("of passwords is counted past the throttle too", async () => {
    const context = { ...systemContext(), address: "192.0.2.9" };
    for (let earlier = 0; earlier < 7; earlier++) await tally(passwordThrottle("nobody@example.com"), 900);
    for (let attempt = 0; attempt < 12; attempt++)
      await refusal(startSession({ email: "nobody@example.com", password: "wrong" }, context));
    expect((await refusals("session.start")).attempts).toBe(12);
  });
});

it("groups calls into runs by the id that was sent, or else by key and time", async () => {
  const [one, other] = [await workspace.key({ name: "one" }), await workspace.key({ name: "other" })];
  const start = Date.now();
  const callAt = async (minute, key, run) => {
    vi.useFakeTimers({ toFake: ["Date"], now: start + minute * 60_000 });
    await overRest(key, "list_sources", {}, run && { "colophon-run": run });
    if (minute % 2) await sealEverything(workspace.workspaceId);
  };
  for (const call of [
    [0, one],
    [1, one, "job"],
    [2, other, "job"],
    [14, one],
    [27, one],
    [43, one],
    [300, one, "job"],
  ])
    await callAt(...call);
  const runsOf = async ({ id }) => (await listRuns(await security.principal(), { actor_id: id })).runs;
  const runs = await runsOf(one);
  expect(runs.map(({ name, calls }) => [name, calls])).toEqual([
    ["job", 2],
    [null, 1],
    [null, 3],
  ]);
  expect(await runsOf(other)).toMatchObject([{ name: "job", calls: 1 }]);
  const timeline = await list({ run: runs[2].id }, security, { oldestFirst: true });
  expect(timeline.map(({ at }) => (Date.parse(at) - start) / 60_000)).toEqual([0, 14, 27]);
});

describe("searching the trail", () => {
  it("finds a query's words, a document and a key's whole story", async () => {
    const key = await workspace.key({ name: "Nightly Build" });
    await key.find("Drain the QUEUES 排出");
    await refusal(key.read("payroll", "pay.md"));
    await workspace.operator.run("revokeKey", { id: key.id });
    const actions = async (filter) => (await list(filter)).map(({ action }) => action);
    expect(await actions({ q: "queues nightly" })).toEqual(["search_docs"]);
    expect(await actions({ q: "排" })).toEqual(["search_docs"]);
    expect(await actions({ q: (await list({ actor_id: key.id }))[0].request_id })).toEqual(["read_doc"]);
    expect(await actions({ q: "%" })).toEqual([]);
    expect(await actions({ outcome: "allowed", refusal: "limit" })).toEqual([]);
    expect(await actions({ source: "docs", path: "queues.md" })).toEqual(["search_docs"]);
    expect(await actions({ source: "payroll", path: "pay.md", refusal: "denial" })).toEqual(["read_doc"]);
    expect(await actions({ about: key.id })).toEqual(["key.revoke", "read_doc", "search_docs", "key.create"]);
  });

  it("does not let an admin learn by filtering what was asked", async () => {
    for (const filter of [
      { q: "queues" },
      { source: "docs", path: "queues.md" },
      { source: "docs", kind: "tool" },
    ]) {
      expect(await list(filter, admin)).toEqual([]);
      expect((await summarizeEvents(await admin.principal(), filter, "UTC")).total).toBe(0);
    }
    expect((await list({ source: "docs" }, admin)).map(({ action }) => action)).toContain("source.add");
    expect((await summarizeEvents(await admin.principal(), {}, "UTC")).facets.source).toEqual([]);
    expect(await codeOf(list({ signal: "any" }, admin))).toBe("missing_permission");
  });

  it("pages and counts across a block's edge exactly as a scan would", async () => {
    const { operator, workspaceId, key, events } = await scenario();
    // A chain that was pruned to just short of a block's end.
    await db().chain.create({ data: { workspaceId, base: { seq: BLOCK_SIZE - 40, hash: "ab".repeat(32) } } });
    const keys = [await key(), await key()];
    const start = Date.now();
    for (let index = 0; index < 130; index++) {
      vi.useFakeTimers({ toFake: ["Date"], now: start + index * 3600_000 });
      await note(keys[index % 2], "anything", { outcome: index % 5 ? "allowed" : "denied" });
    }
    const [all, viewer] = [await events(), await operator.principal()];
    const from = new Date(start + 20.5 * 3600_000);
    const cases = [
      [{}, () => true],
      [{ outcome: "denied" }, ({ outcome }) => outcome === "denied"],
      [{ actor_id: keys[0].id }, ({ actorId }) => actorId === keys[0].id],
      [{ from, q: "anything" }, ({ at }) => at >= from],
    ];
    for (const [filter, matches] of cases) {
      const listed = [];
      for (let page = { next: undefined }; page.next !== null; listed.push(...page.events))
        page = await listEvents(viewer, filter, { cursor: page.next });
      const expected = all.filter(matches).reverse();
      expect(listed.map(({ id }) => id)).toEqual(expected.map(({ id }) => String(id)));
      const { total, facets, exact } = await summarizeEvents(viewer, filter, "Asia/Kathmandu");
      expect([total, exact]).toEqual([expected.length, { total: true, facets: true }]);
      expect(facets.outcome.find(({ value }) => value === "denied").count).toBe(
        expected.filter(({ outcome }) => outcome === "denied").length,
      );
    }
  });
});
