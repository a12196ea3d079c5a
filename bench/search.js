// search_docs over MCP, with access, limit and audit on: by keywords, then hybrid, at rest and under background work.
//   node bench/search.js [PASSAGES]
// The passages' vectors are synthetic, since the model would need half an hour. Each query is embedded by the real one.
import { once } from "node:events";
import { createServer } from "node:http";
import path from "node:path";
import { json } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import pg from "pg";
import { createInstance } from "../e2e/support/instance.js";
import { clients } from "../e2e/support/mcp.js";
import { random, words, writePages } from "./generated-docs.js";
import { processesUnder } from "./processes.js";

const documents = Number(process.argv[2] ?? 100_000) / 5;
const [WARM_UP, CALLS, CLIENTS, LOAD_SECONDS] = [1000, 500, 16, 10];
// Node warns of the listeners that the MCP client leaves on its signal until they are collected.
process.removeAllListeners("warning");
const instance = await createInstance();
const rounded = (value) => Number(value.toFixed(1));
const search = (client, query = words(5)) => client.callTool({ name: "search_docs", arguments: { query } });

async function mustFind(client) {
  const { structuredContent } = await search(client);
  if (!structuredContent?.results) throw new Error("A search failed.");
  return structuredContent.results.length;
}

/** One call after another: `CALLS` of them, or for as long as `goesOn` says. */
async function latency(call, goesOn = (count) => count < CALLS) {
  const times = [];
  while (goesOn(times.length)) {
    const startedAt = performance.now();
    await call();
    times.push(performance.now() - startedAt);
  }
  times.sort((a, b) => a - b);
  const at = (share) => rounded(times[Math.floor(times.length * share)]);
  return { p50_ms: at(0.5), p95_ms: at(0.95), calls: times.length };
}

async function underLoad(connect) {
  const connected = await Promise.all(Array.from({ length: CLIENTS }, connect));
  const before = new Map(processesUnder(instance.server.child.pid).map(({ pid, cpuMs }) => [pid, cpuMs]));
  const [ownBefore, deadline] = [process.cpuUsage(), performance.now() + LOAD_SECONDS * 1000];
  let [calls, results] = [0, 0];
  await Promise.all(
    connected.map(async (client) => {
      for (; performance.now() < deadline; calls++) {
        const found = await mustFind(client);
        results += found;
      }
    }),
  );
  const { user, system } = process.cpuUsage(ownBefore);
  const cpu = { clients: (user + system) / 1000 };
  for (const { pid, role, cpuMs } of processesUnder(instance.server.child.pid))
    cpu[role] = (cpu[role] ?? 0) + cpuMs - (before.get(pid) ?? 0);
  await Promise.all(connected.map((client) => client.close()));
  return {
    calls_a_second: Math.round(calls / LOAD_SECONDS),
    results_a_call: rounded(results / calls),
    cpu_ms_a_call: Object.fromEntries(Object.entries(cpu).map(([role, ms]) => [role, rounded(ms / calls)])),
  };
}

async function addSource(name, count) {
  const folder = writePages(path.join(instance.folder, name), count);
  const flags = ["--name", name, "--owner", "docs", "--publish", "auto", "--sensitivity", "public", "--wait"];
  return instance.json("source", "add", folder, ...flags);
}

async function settled() {
  for (;;) {
    const status = await instance.json("status");
    if (status.embeddings?.error) throw new Error(status.embeddings.error);
    if (status.pending_jobs + status.pending_embeddings === 0) return;
    await sleep(5000);
  }
}

async function restart(embeddings) {
  await instance.stop();
  instance.env.COLOPHON_EMBEDDINGS = embeddings;
  await instance.start();
}

/** Has an endpoint make clustered vectors, then files them under the local model, with every hit counted as relevant. */
async function makeSyntheticVectors() {
  const noise = () => Array.from({ length: 384 }, () => Math.round((random() - 0.5) * 100));
  const topics = Array.from({ length: 1000 }, noise);
  const vector = (topic = topics[Math.floor(random() * topics.length)]) =>
    noise().map((value, index) => value + topic[index]);
  const endpoint = createServer(async (request, response) => {
    const { input } = await json(request);
    response.end(JSON.stringify({ data: input.map((_, index) => ({ index, embedding: vector() })) }));
  }).listen(0, "127.0.0.1");
  await once(endpoint, "listening");
  await restart(`http://127.0.0.1:${endpoint.address().port}/v1`);
  await settled();
  endpoint.close();
  const database = new pg.Client(`${instance.databaseServer()}/postgres`);
  await database.connect();
  await database.query(`UPDATE "VectorSpace" SET model = 'all-MiniLM-L6-v2', noise = -1`);
  await database.end();
  await restart("local");
  await settled();
}

const report = (name, figures) => console.log(name.padEnd(34), JSON.stringify(figures));

async function measure(mode, connect) {
  const client = await connect();
  for (let call = 0; call < WARM_UP; call++) await search(client);
  const { structuredContent } = await client.callTool({
    name: "search_docs",
    arguments: { query: words(5), explain: true },
  });
  if (Boolean(structuredContent.embeddings) !== (mode === "hybrid"))
    throw new Error(`Search is not ${mode}.`);
  if (mode === "keyword") {
    report("ping: transport and key", await latency(() => client.ping()));
    report("no hit: + limit, access, audit", await latency(() => search(client, "absent")));
  }
  report(mode, await latency(() => mustFind(client)));
  // The first round opens connections, whose statements are then planned.
  await underLoad(connect);
  report(`${mode}, ${CLIENTS} clients`, await underLoad(connect));

  let syncing = true;
  const sync = addSource(`more-${mode}`, Math.ceil(documents / 10)).finally(() => (syncing = false));
  report(
    `${mode}, during a sync`,
    await latency(
      () => mustFind(client),
      () => syncing,
    ),
  );
  await sync;
  if (mode === "hybrid") {
    report("hybrid, during embedding", await latency(() => mustFind(client)));
    if ((await instance.json("status")).pending_embeddings === 0)
      throw new Error("The embedding ended too early.");
  }
  await client.close();
}

try {
  await instance.start();
  await addSource("docs", documents);
  await settled();
  const { secret } = await instance.json(
    "key",
    "create",
    "bench",
    "--scopes",
    "doc:read",
    "--rate-limit",
    "1000000",
  );
  const connect = () => clients["HTTP, 2025"](instance.url, secret);
  await measure("keyword", connect);
  await instance.json("source", "delete", "more-keyword");
  await makeSyntheticVectors();
  await measure("hybrid", connect);
} finally {
  await instance.dispose();
}
