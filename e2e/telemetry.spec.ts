import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";
import { expect, test } from "@playwright/test";
import { makeFolder, removeFolders } from "../lib/ingest/connectors/testing/temporary-folder";
import { createInstance } from "./support/instance.js";

const [traceId, parentId] = ["4bf92f3577b34da6a3ce929d0e0e4736", "00f067aa0ba902b7"];
const spans = [];
let instance, collector, agent;

const secretOf = (name) => readFileSync(`${instance.home}/secrets/${name}`, "utf8").trim();

test.beforeAll(async () => {
  // OTLP over HTTP, in its JSON encoding.
  collector = createServer(async (request, response) => {
    if (request.method !== "POST" || request.url !== "/v1/traces") return response.writeHead(404).end();
    for (const { scopeSpans } of (await json(request)).resourceSpans)
      spans.push(...scopeSpans.flatMap((scope) => scope.spans));
    response.writeHead(200, { "content-type": "application/json" }).end("{}");
  }).listen(0, "127.0.0.1");
  await once(collector, "listening");
  const env = {
    OTEL_EXPORTER_OTLP_ENDPOINT: `http://127.0.0.1:${collector.address().port}`,
    OTEL_BSP_SCHEDULE_DELAY: "100",
  };
  instance = await (await createInstance({ env })).start();
  agent = await instance.json("key", "create", "agent", "--scopes", "doc:read");
});

test.afterAll(async () => {
  await instance.dispose();
  collector.close();
  removeFolders();
});

test("a request has one JSON log line, which agrees with its event and holds no query or key", async () => {
  const { headers } = await instance.tool(agent.secret, "search_docs", { query: "confidential merger" });
  const requestId = headers.get("x-request-id");
  const lines = () => instance.server.output.stderr.split("\n").filter((line) => line.includes(requestId));
  await expect.poll(lines).toHaveLength(1);
  const [event] = (await instance.json("audit", "list", "--text", requestId)).events;
  expect(JSON.parse(lines()[0])).toMatchObject({
    ts: expect.stringMatching(/^\d{4}-.*Z$/),
    event: "tool",
    requestId,
    tool: "search_docs",
    actor: agent.id,
    decision: "allowed",
    resultHash: event.details.result_hash,
    latencyMs: expect.any(Number),
  });
  for (const hidden of ["merger", agent.secret])
    expect(instance.server.output.stderr + JSON.stringify(spans)).not.toContain(hidden);
});

test("a caller's trace goes on through the request into the job that it starts", async () => {
  const response = await fetch(`${instance.url}/api/v1/sources`, {
    method: "POST",
    headers: {
      authorization: `Bearer ${secretOf("operator-key")}`,
      traceparent: `00-${traceId}-${parentId}-01`,
    },
    body: JSON.stringify({ location: makeFolder({ "a.md": "# A\n" }), name: "docs", owner: "sre" }),
  });
  expect(response.ok).toBe(true);
  function ancestry() {
    const own = spans.filter((span) => span.traceId === traceId);
    const names = [];
    let span = own.find(({ name }) => name.startsWith("job sync"));
    for (; span; span = own.find(({ spanId }) => spanId === span.parentSpanId))
      names.push(span.parentSpanId === parentId ? `${span.name}, under the caller` : span.name);
    return [names[0], names.at(-1)];
  }
  await expect
    .poll(ancestry)
    .toEqual([expect.stringMatching(/^job /), "POST /api/v1/sources, under the caller"]);
});

test("metrics need their own token, and count the calls", async () => {
  const scrape = (token) =>
    fetch(`${instance.url}/metrics`, { headers: { authorization: `Bearer ${token}` } });
  for (const token of ["", agent.secret, secretOf("operator-key")])
    expect((await scrape(token)).status).toBe(401);

  for (const name of ["list_sources", "list_sources", "made_up"]) await instance.tool(agent.secret, name, {});
  const text = await (await scrape(secretOf("metrics-token"))).text();
  expect(text).toContain('colophon_tool_calls_total{tool="list_sources",decision="allowed"} 2');
  expect(text).toContain("colophon_database_up 1");
  expect(text).not.toContain("made_up");
});

test("it goes on serving while nobody reads its log", async () => {
  instance.server.child.stderr.pause();
  // Several times what a pipe and its reader's buffer hold.
  for (let round = 0; round < 100; round++) {
    const answers = await Promise.all(Array.from({ length: 20 }, () => fetch(`${instance.url}/api/v1/keys`)));
    for (const answer of answers) expect((await answer.json()).code).toBe("unauthenticated");
  }
  instance.server.child.stderr.resume();
});

test("a path with broken percent-encoding is the caller's fault, not a failure of ours", async () => {
  for (const path of ["/api/v1/keys/%E0", "/w/main/audit/runs/%ED%A0%80"])
    expect((await fetch(instance.url + path)).status).toBe(400);
});
