import { readFileSync } from "node:fs";
import path from "node:path";
import { XMLParser, XMLValidator } from "fast-xml-parser";
import { afterAll, afterEach, beforeAll, describe, expect, it, vi } from "vitest";
import { serveApi } from "@/lib/api/serve-api";
import { catchUp } from "@/lib/audit/chain/seal-events";
import { startServer, stopServers } from "@/lib/ingest/connectors/testing/http-server";
import { makeFolder } from "@/lib/ingest/connectors/testing/temporary-folder";
import { db } from "@/lib/platform/db";
import { settings } from "@/lib/platform/settings";
import { scenario } from "@/lib/runtime/testing/scenario";
import { serveToolOverRest } from "@/lib/tools/serve-rest";
import { listWatchItems } from "@/lib/usage/watch/watch-list";
import { createProgram } from "../program";

async function answer({ method, url, headers, body }) {
  const request = new Request(url, { method, headers, body: body || undefined });
  const segments = url.pathname.split("/").slice(3);
  const response = await (segments[0] === "tools"
    ? serveToolOverRest(request, segments[1])
    : serveApi(request, segments, async () => null));
  return { status: response.status, json: await response.json() };
}

async function evaluate(...args) {
  const write = vi.spyOn(process.stdout, "write").mockReturnValue(true);
  vi.spyOn(console, "error").mockReturnValue();
  await createProgram({}).parseAsync(["eval", ...args], { from: "user" });
  const code = process.exitCode ?? 0;
  process.exitCode = undefined;
  const [text] = write.mock.lastCall;
  return { code, text, ...(args.includes("--json") && JSON.parse(text)) };
}

const fileOf = (cases) => path.join(makeFolder({ "core.yaml": JSON.stringify({ cases }) }), "core.yaml");
const agent = (steps) => `"${process.execPath}" "${import.meta.dirname}/testing/scripted-agent.js" ${steps}`;
const events = { name: "events", task: "publish an event", expect: "docs:events.md" };
let workspace;

beforeAll(async () => {
  workspace = await scenario();
  await workspace.source({
    "events.md": "# Events\n\nPublish an event with `tx.emit`.\n\nNever call `bus.publish`.",
    "http.md": "# HTTP\n\nSend a request with `oldFetch`.",
    "pay.md": "---\nsensitivity: restricted\n---\nPublish the salary event.",
  });
  const key = await workspace.key({
    scopes: ["doc:read", "eval:run", "eval:manage"],
    groups: ["restricted-readers"],
  });
  Object.assign(settings(), { url: (await startServer(answer)).url, key: key.secret });
  // So that the folders of failed answers go with the test's.
  process.env.TMPDIR = makeFolder();
});
afterEach(() => vi.restoreAllMocks());
afterAll(stopServers);

it("runs a file, exits by its outcome, and writes JUnit", async () => {
  expect(await evaluate("run", fileOf([events]))).toMatchObject({
    code: 0,
    text: expect.stringContaining("core: 1 of 1 case passed"),
  });
  const report = path.join(makeFolder(), "reports/junit.xml");
  const failing = { name: "odd", task: "publish", snippets: '<a> & "b"\u0007' };
  expect((await evaluate("run", fileOf([events, failing]), "--junit", report)).code).toBe(1);
  const xml = readFileSync(report, "utf8");
  expect(XMLValidator.validate(xml)).toBe(true);
  expect(
    new XMLParser({ ignoreAttributes: false, attributeNamePrefix: "", htmlEntities: true }).parse(xml)
      .testsuites.testsuite,
  ).toMatchObject({
    tests: "2",
    failures: "1",
    testcase: [{ name: "events" }, { name: "odd", failure: { message: 'No passage has “<a> & "b"”.' } }],
  });
  await expect(evaluate("run", fileOf([{ tsak: "a" }]))).rejects.toMatchObject({
    exitCode: 2,
    message: expect.stringMatching(/core\.yaml: line 1/),
  });
});

it("pushes and pulls a suite, and runs a saved suite's commands only on trust", async () => {
  await evaluate("push", path.dirname(fileOf([{ ...events, checks: { commands: "exit 0" } }])));
  expect((await evaluate("pull", "core")).text).toContain("- name: events\n    task: publish an event\n");
  expect((await evaluate("run")).code).toBe(0);
  await expect(evaluate("run", "core", "--agent", agent("search"))).rejects.toThrow(/--trust[^]*exit 0/);
  expect((await evaluate("run", "core", "--agent", agent("search"), "--trust")).code).toBe(0);
});

describe("an agent's answer", () => {
  const checks = { required: "tx.emit", banned: "bus.publish" };
  async function trial(spec, steps, ...more) {
    const { code, runs } = await evaluate("run", fileOf([spec]), "--agent", agent(steps), "--json", ...more);
    return { code, run: runs[0], ...runs[0].cases[0].answer };
  }

  it("passes each kind of check, as the case's groups and outside usage", async () => {
    const all = {
      ...checks,
      commands: "grep -q emit answer.txt",
      citations: "docs:events.md",
      read_in_order: ["http.md", "events.md"],
    };
    const template = makeFolder({ "old.ts": "bus.publish(it);" });
    const steps = "search read=pay.md read=http.md read=events.md write=tx.emit say=events.md";
    const {
      code,
      run,
      calls,
      checks: results,
    } = await trial(
      { ...events, checks: all },
      steps,
      "--model",
      "m1",
      "--prompt",
      "terse",
      "--template",
      template,
    );
    expect([code, results.length, run]).toEqual([
      0,
      6,
      expect.objectContaining({ model: "m1", prompt: "terse", finished: true }),
    ]);
    expect(calls.flatMap(({ documents }) => documents)).toEqual([
      "docs:events.md",
      "docs:http.md",
      "docs:events.md",
    ]);
    const { workspaceId } = workspace;
    await catchUp(workspaceId);
    expect(await db().tally.count({ where: { workspaceId, kind: "tool" } })).toBe(0);
    expect(await workspace.events({ action: "read_doc", outcome: "allowed" })).toHaveLength(2);
  });

  it.each([
    ["retrieval", { ...events, checks }, "search=request say=guess", "never served docs:events.md"],
    [
      "retrieval",
      { ...events, task: "emitting things", expect: "http.md", checks },
      "say=guess",
      "does not find http.md",
    ],
    [
      "source",
      { task: "send a request", expect: "http.md", checks: { banned: "oldFetch" } },
      "search say=oldFetch",
      "itself shows",
    ],
    [
      "source",
      { task: "http request", expect: "http.md", checks: { required: "newFetch" } },
      "search say=other",
      "is nowhere in docs:http.md",
    ],
    ["agent", { ...events, checks }, "say=bus.publish", "never searched"],
    [
      "agent",
      { ...events, checks: { read_in_order: ["events.md", "http.md"] } },
      "read=http.md read=events.md",
      "did otherwise",
    ],
    ["agent", { ...events, checks: { commands: "exit 1" } }, "search", "did otherwise"],
    [
      "retrieval",
      { task: "http request", checks: { required: "newFetch" } },
      "search",
      "Nothing that was served",
    ],
    ["agent", events, "search fail", "did not finish"],
    ["agent", { ...events, checks }, "search say=tx.emit write=bus.publish", "did otherwise"],
  ])("blames %s for %j after %s", async (blame, spec, steps, reason) => {
    expect(await trial(spec, steps)).toMatchObject({
      code: 1,
      blame,
      reason: expect.stringContaining(reason),
    });
  });

  it("joins the watch list if it failed after good retrieval, until it passes", async () => {
    const watched = async () =>
      (await listWatchItems(await workspace.operator.principal()))
        .flatMap(({ kind, title }) => (kind === "failed_answer" ? title : []))
        .sort();
    const failed = await trial({ ...events, checks }, "search say=bus.publish");
    expect(await watched()).toContain("Agents do not follow docs:events.md");
    const passed = await trial({ ...events, checks }, "search say=tx.emit");
    expect(await watched()).not.toContain("Agents do not follow docs:events.md");
    expect((await evaluate("compare", failed.run.id, passed.run.id)).text).toMatch(/events +fixed/);
  });

  it("gets a secret that ends with its trial, and none of the runner's", async () => {
    const kept = path.join(makeFolder(), "said");
    await trial({ ...events, checks: { commands: `cat > "${kept}"` } }, "secret");
    const [secret, home] = readFileSync(kept, "utf8").trim().split(" ");
    expect([secret, home]).toEqual([expect.stringMatching(/^clp_trial_/), "undefined"]);
    const call = { method: "POST", headers: { authorization: `Bearer ${secret}` } };
    expect((await fetch(`${settings().url}/api/v1/tools/list_sources`, call)).status).toBe(401);
  });

  it("comes from a script named from the current folder, and a missing one is the caller's mistake", async () => {
    const run = (command) => evaluate("run", fileOf([events]), "--agent", command);
    expect(
      (await run(`node ${path.relative(".", import.meta.dirname)}/testing/scripted-agent.js search`)).code,
    ).toBe(0);
    await expect(run("./no-such-agent.sh")).rejects.toMatchObject({
      exitCode: 2,
      message: expect.stringContaining("no-such-agent.sh"),
    });
  });

  it("is stopped when its time is up", async () => {
    const { runs } = await evaluate(
      "run",
      fileOf([events]),
      "--agent",
      "sleep 600 & sleep 600",
      "--timeout",
      "1",
      "--json",
    );
    expect(runs[0].cases[0].answer.checks).toMatchObject([{ passed: false, detail: "Stopped after 1 s." }]);
  });

  it("is judged by a model, whose verdict is marked as such and whose failure is not the agent's", async () => {
    const replies = ['```json\n{"reason": "No outbox.", "pass": false}\n```', "I cannot say."];
    const judge = await startServer(({ url, body }) =>
      url.pathname === "/v1/chat/completions" &&
      JSON.parse(JSON.parse(body).messages[1].content).answer.includes("guess")
        ? {
            json: {
              object: "chat.completion",
              choices: [
                { index: 0, message: { role: "assistant", content: replies.shift() }, finish_reason: "stop" },
              ],
            },
          }
        : { status: 404 },
    );
    const judged = () =>
      trial(
        { ...events, checks: { rubric: "Uses the outbox" } },
        "search say=guess",
        "--judge-url",
        judge.url,
        "--judge-model",
        "j1",
      );
    expect((await judged()).checks[1]).toMatchObject({
      kind: "rubric",
      passed: false,
      detail: "No outbox.",
      model_labelled: "j1",
    });
    expect(await judged()).toMatchObject({
      code: 1,
      blame: null,
      checks: [{}, { unjudged: true, detail: expect.stringContaining("no verdict") }],
    });
    const unjudged = async (more) =>
      (await trial({ ...events, checks: { rubric: "Any", ...more } }, "search say=guess")).code;
    expect([await unjudged({}), await unjudged({ required: "guess" })]).toEqual([1, 0]);
  });
});

it("ends a trial's access as soon as its runner loses theirs", async () => {
  const runner = await workspace.key({ scopes: ["doc:read", "eval:run"] });
  const { id } = await runner.run("runSuite", {
    suite: "core",
    cases: [events],
    agent: { model: "m", prompt: "p" },
  });
  const { secret } = await runner.run("startTrial", { id, case: "events" });
  const statusOf = async (route, method) =>
    (
      await fetch(`${settings().url}/api/v1${route}`, {
        method,
        headers: { authorization: `Bearer ${secret}` },
      })
    ).status;
  expect([await statusOf("/tools/list_sources", "POST"), await statusOf("/sources", "GET")]).toEqual([
    200, 401,
  ]);
  await workspace.operator.run("revokeKey", { id: runner.id });
  expect(await statusOf("/tools/list_sources", "POST")).toBe(401);
});
