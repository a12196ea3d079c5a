import { parse } from "csv-parse/sync";
import { afterAll, beforeAll, expect, it, vi } from "vitest";
import { keyActivity } from "@/lib/access/keys/key-activity";
import { getKey } from "@/lib/access/keys/list-keys";
import { writeEvent } from "@/lib/audit/write-event";
import { listEvents } from "@/lib/audit/list-events";
import { draftEvent } from "@/lib/audit/record-event";
import { refusal, scenario } from "@/lib/runtime/testing/scenario";
import { estimateTokens } from "@/lib/platform/text";
import { overMcp, overRest } from "@/lib/tools/testing/call-over-http";
import { exportChargeback } from "./chargeback";
import { summarizeUsage } from "./summarize-usage";

const NEW_YORK = "America/New_York";
const at = (time) => vi.useFakeTimers({ toFake: ["Date"], now: new Date(time) });
let workspace, builder, slow, curator;
let mcpTokens = 0;

const usage = async (request = {}, viewer = workspace.operator) =>
  summarizeUsage(await viewer.principal(), {
    days: 3,
    time_zone: NEW_YORK,
    by: "key",
    limit: 20,
    ...request,
  });
const callsBy = async (by, viewer) =>
  Object.fromEntries((await usage({ by }, viewer)).groups.map(({ name, calls }) => [name, calls]));

// New York's clocks go back on 2025-11-02, which has 25 hours: from 04:00 UTC to 05:00 on the next day.
beforeAll(async () => {
  at("2025-10-01T12:00:00Z");
  workspace = await scenario();
  await workspace.source({ "a.md": "Alpha", "b.md": "Alpha too" });
  await workspace.source({ "pay.md": "Figures" }, { name: "payroll", owner: "hr", readers: ["hr"] });
  builder = await workspace.key({ name: "=cmd()", groups: ["platform"], expires: "never" });
  slow = await workspace.key({ name: "slow", team: "payments", rate_limit: 2, expires: "never" });
  curator = await workspace.person("curator", ["platform"]);
  async function search(time) {
    at(time);
    const headers = { "user-agent": "example-agent" };
    const { body } = await overMcp(
      builder,
      "tools/call",
      { name: "search_docs", arguments: { query: "alpha" } },
      { headers },
    );
    if (time > "2025-11-01T04") mcpTokens += estimateTokens(body.result.content[0].text);
  }
  // The period before, and an hour of its last day that today has not reached.
  for (const time of ["2025-10-29T04:00:00Z", "2025-11-01T03:59:59.999Z"]) await search(time);
  await search("2025-11-02T03:59:59.999Z");
  // Its first moment, half past one twice, and its last moment.
  for (const time of [
    "2025-11-02T04:00:00Z",
    "2025-11-02T05:30:00Z",
    "2025-11-02T06:30:00Z",
    "2025-11-03T04:59:59.999Z",
  ])
    await search(time);
  at("2025-11-03T05:00:00Z");
  await overRest(builder, "read_doc", { source: "docs", path: "missing.md" });
  await overRest(builder, "read_doc", { source: "payroll", path: "pay.md" });
  for (let call = 0; call < 7; call++) await overRest(slow, "list_sources", {});
  await curator.find("alpha");
  at("2025-11-03T15:00:00Z");
});
afterAll(() => vi.useRealTimers());

it("matches a known mix of calls exactly, across a change of the clocks", async () => {
  const { total, meters, bars, previous } = await usage();
  expect(total).toMatchObject({ calls: 15, errors: 1, denials: 1, limit_hits: 5 });
  expect(meters).toMatchObject({
    mcp: { calls: 5, tokens: mcpTokens },
    rest: { calls: 9 },
    console: { calls: 1 },
  });
  expect(bars.map(({ from, calls }) => [from.toISOString(), calls])).toEqual([
    ["2025-11-01T04:00:00.000Z", 1],
    ["2025-11-02T04:00:00.000Z", 4],
    ["2025-11-03T05:00:00.000Z", 10],
  ]);
  expect(previous.calls).toBe(1);
  expect((await usage({ time_zone: "UTC" })).bars.map(({ calls }) => calls)).toEqual([1, 4, 11]);
  const hours = (await usage({ days: 1, until: "2025-11-02" })).bars.map(({ calls }) => calls);
  expect(hours).toEqual([1, 1, 1, ...Array(21).fill(0), 1]);
  expect((await refusal(usage({ until: "2025-11-04" }))).message).toContain("a day that has begun");
});

it("groups it by key, team, tool, endpoint, source and client", async () => {
  expect(await callsBy("key")).toEqual({ "=cmd()": 7, slow: 7, "Example curator": 1 });
  expect(await callsBy("team")).toEqual({ platform: 8, payments: 7 });
  expect(await callsBy("tool")).toEqual({ search_docs: 6, read_doc: 2, list_sources: 7 });
  expect(await callsBy("endpoint")).toEqual({ "/mcp": 5, "/api/v1/tools": 9, "(none)": 1 });
  expect(await callsBy("source")).toEqual({ docs: 7, payroll: 1 });
  expect(await callsBy("client")).toEqual({ "example-agent": 5, "(none)": 10 });
  expect((await usage({ by: "team", only: "platform", meter: "rest" })).total).toMatchObject({
    calls: 2,
    errors: 1,
    denials: 1,
  });
});

it("equals the events that each bar opens", async () => {
  const viewer = await workspace.operator.principal();
  for (const { from, to, meters, limit_hits } of (await usage()).bars) {
    const sum = async (filter, field) =>
      (await listEvents(viewer, { kind: "tool", from, to, ...filter })).events.reduce(
        (total, event) => total + event[field],
        0,
      );
    for (const [meter, { calls, tokens }] of Object.entries(meters))
      expect([await sum({ meter }, "repeats"), await sum({ meter }, "tokens")]).toEqual([calls, tokens]);
    expect(await sum({ refusal: "limit" }, "repeats")).toBe(limit_hits);
  }
});

it("shows a curator neither a source that they may not know nor which missing documents exist", async () => {
  expect(await callsBy("source", curator)).toEqual({ docs: 7 });
  expect((await usage({ by: "source", only: "payroll" }, curator)).total.calls).toBe(0);
  expect((await usage({}, curator)).total).toMatchObject({ errors: 2, denials: 0 });
});

it("charges each call of a local month to one team", async () => {
  const rows = async (month) =>
    parse(await (await exportChargeback(await curator.caller(), month, NEW_YORK)).text(), {
      columns: true,
      bom: true,
    });
  expect(await rows("2025-10")).toMatchObject([{ team: "platform", calls: "2" }]);
  expect(await rows("2025-11")).toMatchObject([
    { team: "payments", calls: "7", answered_calls: "2", limit_hits: "5", rest_calls: "7" },
    { team: "platform", calls: "8", mcp_calls: "5", mcp_tokens: String(mcpTokens), console_calls: "1" },
  ]);
});

it("shows a key's use against its limit", async () => {
  const viewer = await workspace.operator.principal();
  expect(await keyActivity(viewer, await getKey(viewer, slow.id))).toMatchObject({
    calls: 7,
    peak: 2,
    limited: 5,
  });
});

it("gives percentiles over several batches as over one, to two significant digits", async () => {
  const other = await scenario();
  const draft = draftEvent(await other.operator.caller(), {
    kind: "tool",
    action: "read_doc",
    outcome: "allowed",
  });
  for (let rank = 1; rank <= 100; rank++) {
    await writeEvent(other.workspaceId, { ...draft, latency_ms: rank > 98 ? 1234 : rank }, {});
    if (rank % 30 === 0) await usage({}, other.operator);
  }
  expect((await usage({}, other.operator)).total.latency).toEqual({ p50: 50, p95: 95, p99: 1200 });
});
