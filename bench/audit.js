// Times the audit and usage pages, an export and a verification on a long trail: node bench/audit.js EVENTS [HOME]
// With HOME the instance is kept, and a later run measures it again without filling it again.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import pg from "pg";
import { bin, createInstance } from "../e2e/support/instance.js";
import { importSeed, timePages } from "./pages.js";

const [events, keptHome] = [Number(process.argv[2] ?? 5_000_000), process.argv[3]];
const [DAYS, KEYS, TEAMS, SOURCES, PAGES] = [90, 200, 20, 20, 100];
const DAY_MS = 86_400_000;

const instance = await (
  await createInstance({ env: { COLOPHON_LOG_LEVEL: "warn", ...(keptHome && { COLOPHON_HOME: keptHome }) } })
).start();
const database = new pg.Client(`${instance.databaseServer()}/postgres`);
await database.connect();
const rows = async (sql, values) => (await database.query(sql, values)).rows;
const count = async (table) => Number((await rows(`SELECT count(*) FROM "${table}"`))[0].count);
const authorization = `Bearer ${readFileSync(`${instance.home}/secrets/operator-key`, "utf8").trim()}`;
const seconds = (since) => (performance.now() - since) / 1000;

async function api(path, body) {
  const init = {
    method: body ? "POST" : "GET",
    headers: { authorization },
    body: body && JSON.stringify(body),
  };
  const response = await fetch(`${instance.url}/api/v1${path}`, init);
  if (!response.ok) throw new Error(`${path}: ${await response.text()}`);
  return response.json();
}

async function furnish() {
  for (let source = 0; source < SOURCES; source++) {
    const folder = `${instance.home}/docs/${source}`;
    mkdirSync(folder, { recursive: true });
    for (let page = 0; page < PAGES; page++)
      writeFileSync(`${folder}/${page}.md`, `# Page ${page}\n\nOf source ${source}.\n`);
    await api("/sources", {
      location: folder,
      name: `source${source}`,
      owner: `team${source % TEAMS}`,
      publish: "auto",
    });
  }
  for (let key = 0; key < KEYS; key++)
    await api("/keys", { name: `key ${key}`, scopes: ["doc:read"], groups: [`team${key % TEAMS}`] });
  while ((await api("/status")).pending_jobs > 0) await sleep(500);
}

async function fillTrail() {
  process.env.COLOPHON_HOME = instance.home;
  const { batchAt, INSERT } = await importSeed("audit-seed");
  const cast = {
    workspaceId: (await rows(`SELECT id FROM "Workspace"`))[0].id,
    keys: await rows(`SELECT id, name, "groupIds" FROM "ApiKey" WHERE NOT "isOperator" ORDER BY id`),
    documents: await rows(`SELECT s.slug AS source, v.name AS version, d.path, d."liveRevisionId" AS revision
      FROM "Document" d JOIN "SourceVersion" v ON v.id = d."versionId" JOIN "Source" s ON s.id = v."sourceId" ORDER BY d.path, s.slug`),
  };
  const [first, startedAt] = [Date.now() - DAYS * DAY_MS, performance.now()];
  for (let done = 0; done < events; done += 2000) {
    const times = Array.from(
      { length: Math.min(2000, events - done) },
      (_, index) => first + ((done + index) / events) * DAYS * DAY_MS,
    );
    await database.query(INSERT, batchAt(cast, times));
    while ((await count("UnsealedEvent")) > 20_000) await sleep(300);
    if (done % 100_000 === 0) console.error(`${done} events after ${seconds(startedAt).toFixed(0)} s`);
  }
  while ((await count("UnsealedEvent")) > 0) await sleep(300);
  console.log(`Written and sealed: ${Math.round(events / seconds(startedAt))} events a second`);
  await database.query("VACUUM ANALYZE");
}

async function pagesToTime() {
  const keys = await rows(`SELECT id FROM "ApiKey" WHERE NOT "isOperator" ORDER BY id`);
  const [busy, quiet] = [keys[0].id, keys.at(-1).id];
  const ago = (days) => new Date(Math.floor((Date.now() - days * DAY_MS) / 900_000) * 900_000).toISOString();
  const [old] = (await api(`/events?kind=tool&to=${ago(DAYS - 2)}`)).events;
  const audit = [
    ...[
      "",
      "kind=tool",
      "kind=sign_in",
      "outcome=denied",
      "outcome=failed",
      "surface=rest",
      "meter=mcp&refusal=error",
    ],
    ...[
      `actor=${busy}`,
      `actor=${quiet}`,
      `about=${busy}`,
      "team=team0",
      "action=read_doc",
      "client=node",
      "endpoint=/mcp",
    ],
    ...["source=source0", "source=source0&path=0.md", "source=source19&path=99.md", `run=${old.run_id}`],
    ...["q=search", "q=w0x", "q=w3uvx", "q=nowhere", "q=w0x+w1x+w2x", `q=${old.request_id}`],
    ...[
      "period=1h",
      "period=24h",
      "period=7d",
      "period=30d",
      `from=${ago(60)}&to=${ago(59)}`,
      `from=${ago(80).replace(":00.", ":07.")}`,
    ],
    ...[
      `actor=${quiet}&outcome=denied`,
      `actor=${quiet}&source=source19&outcome=denied`,
      "team=team3&client=node&action=read_doc",
    ],
    ...[
      "surface=rest&endpoint=/mcp",
      "kind=tool&outcome=allowed&surface=mcp&action=search_docs&q=w0x&period=30d",
    ],
    ...[`before=${old.id}`, `event=${old.id}`],
  ];
  const usage = [1, 7, 30, 90, 365].flatMap((days) => [
    ...["key", "team", "tool", "endpoint", "source", "client"].map((by) => `days=${days}&by=${by}`),
    ...[`days=${days}&by=key&only=${busy}`, `days=${days}&meter=rest&metric=latency`],
  ]);
  return {
    Audit: audit.map((query) => `/audit?${query}`),
    Usage: usage.map((query) => `/usage?${query}`),
    "Other pages": [
      ...["", "/usage/watch", "/keys", "/audit/runs", `/audit/runs/${old.run_id}`, "/audit/integrity"],
      "/audit/recall?source=source19&path=99.md",
      `/audit/moment?at=${new Date().toISOString()}&key=${busy}`,
    ],
  };
}

async function timeConsole() {
  const load = await timePages(instance, await pagesToTime());
  const recall = await load("/audit/recall?source=source0&path=0.md");
  console.log(`Recall of the document that was served most: ${(recall / 1000).toFixed(0)} s`);
}

const megabytesOf = (pid) =>
  Number(execFileSync("ps", ["-o", "rss=", "-p", String(pid)], { encoding: "utf8" })) / 1024;

async function timeExport() {
  const startedAt = performance.now();
  const verifier = spawn(process.execPath, [bin, "audit", "verify", "-"], {
    env: instance.env,
    stdio: ["pipe", "inherit", "inherit"],
  });
  const response = await fetch(`${instance.url}/api/v1/audit/export`, { headers: { authorization } });
  const { pid } = JSON.parse(readFileSync(`${instance.home}/server.json`, "utf8"));
  const samples = [];
  const sampler = setInterval(
    () => samples.push([pid ?? instance.server.child.pid, verifier.pid].map(megabytesOf)),
    1000,
  );
  let bytes = 0;
  for await (const chunk of response.body) {
    bytes += chunk.length;
    if (!verifier.stdin.write(chunk)) await once(verifier.stdin, "drain");
  }
  clearInterval(sampler);
  verifier.stdin.end();
  if ((await once(verifier, "close"))[0] !== 0) throw new Error("The export does not verify.");
  console.log(
    `Export, piped into a verification: ${(bytes / 1e9).toFixed(2)} GB in ${seconds(startedAt).toFixed(0)} s`,
  );
  const quarter = (index) =>
    samples.slice((index * samples.length) >> 2, ((index + 1) * samples.length) >> 2);
  for (const [which, name] of ["the server", "the verification"].entries())
    console.log(
      `Most memory of ${name} in each quarter: ${[0, 1, 2, 3].map((index) => Math.max(0, ...quarter(index).map((sample) => sample[which])).toFixed(0)).join(", ")} MB`,
    );
}

try {
  if ((await count("Source")) === 0) await furnish().then(fillTrail);
  const [{ size }] = await rows("SELECT pg_database_size(current_database()) AS size");
  console.log(`${await count("EventLink")} events take ${(size / 1e9).toFixed(1)} GB`);
  await timeConsole();
  await timeExport();
} finally {
  await database.end();
  await instance.dispose();
}
