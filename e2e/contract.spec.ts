// The CLI and the HTTP surface, as a script written against them meets them.
import { request as httpRequest } from "node:http";
import { expect, test } from "@playwright/test";
import { Validator } from "@seriousme/openapi-schema-validator";
import { makeFolder, removeFolders, writeFiles } from "../lib/ingest/connectors/testing/temporary-folder";
import { createInstance, freePort } from "./support/instance.js";
import { clients } from "./support/mcp.js";

const guide = "# Ledger\n\nThe ledger settles nightly.\n";
let instance, key;

const newKey = (...flags) => instance.json("key", "create", "agent", "--scopes", "doc:read", ...flags);

function postMcp(secret, body, headers = {}) {
  const common = { "content-type": "application/json", accept: "application/json, text/event-stream" };
  return fetch(`${instance.url}/mcp`, {
    method: "POST",
    headers: { ...common, authorization: `Bearer ${secret}`, ...headers },
    body: typeof body === "string" ? body : JSON.stringify(body),
  });
}
const listSources = { jsonrpc: "2.0", id: 7, method: "tools/call", params: { name: "list_sources" } };

test.beforeAll(async () => {
  instance = await (await createInstance()).start();
  await instance.json(
    "source",
    "add",
    makeFolder({ "ledger.md": guide }),
    "--name",
    "books",
    "--owner",
    "finance",
    "--readers",
    "finance,audit",
    "--publish",
    "auto",
    "--wait",
  );
  key = (await newKey("--groups", "finance")).secret;
});

test.afterAll(async () => {
  await instance.dispose();
  removeFolders();
});

test("the CLI takes a source through review, a change and a rollback", async () => {
  const folder = makeFolder({ "a.md": "First walrus", "a.png": "x" });
  const added = await instance.json(
    "source",
    "add",
    folder,
    "--name",
    "zoo",
    "--owner",
    "keepers",
    "--version",
    "2.x",
    "--class",
    "runbook",
    "--wait",
  );
  expect(added).toMatchObject({
    name: "zoo",
    version: "2.x",
    state: "in_review",
    skipped: [{ path: "a.png", held_back: false }],
  });
  expect((await instance.json("search", "walrus")).results).toEqual([]);
  expect(await instance.json("proposal", "approve", added.proposal)).toMatchObject({
    state: "published",
    release: 1,
  });

  writeFiles(folder, { "a.md": "Second walrus" });
  await instance.json("source", "update", "zoo", "--publish", "auto");
  const synced = await instance.cli(["source", "sync", "zoo", "--wait"]);
  expect(synced).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("Published release 2, with 1 document (1 changed)"),
  });
  await instance.json("source", "rollback", "zoo", "1");
  expect((await instance.json("search", "walrus", "--source", "zoo")).results).toMatchObject([
    { text: "First walrus", version: "2.x", release: 3 },
  ]);
  await instance.json("source", "delete", "zoo");
  await expect
    .poll(() => instance.json("status"))
    .toMatchObject({ ready: true, pending_jobs: 0, pending_embeddings: 0 });
});

test("the CLI tells of an odd value in a file, and of an owner without members", async () => {
  const folder = makeFolder({ "odd.md": "---\nclass: blah\n---\nText" });
  const { code, stdout, stderr } = await instance.cli([
    "source",
    "add",
    folder,
    "--name",
    "odd",
    "--owner",
    "platfrom",
    "--wait",
  ]);
  expect(code).toBe(0);
  expect(stdout).toMatch(/Read with 1 warning:\n {2}odd\.md: .*blah/);
  expect(stderr).toContain("The team platfrom has no members yet");
});

test("a second `source restrict` adds to a path's rule, and drops nothing that it does not name", async () => {
  await instance.json("source", "restrict", "books", "hr/", "--sensitivity", "restricted");
  await instance.json("source", "restrict", "books", "hr", "--readers", "audit");
  expect(await instance.json("source", "path-rules", "books")).toEqual([
    { path: "hr", sensitivity: "restricted", readers: ["audit"] },
  ]);
  expect(await instance.json("source", "unrestrict", "books", "./hr")).toMatchObject({ rules: [] });
});

test("the CLI exits with 1 for a failure and 2 for a wrong call, naming the cause in JSON", async () => {
  const add = (location, ...flags) => [
    "source",
    "add",
    location,
    "--name",
    "bad",
    "--owner",
    "x",
    "--wait",
    ...flags,
  ];
  const closed = `http://127.0.0.1:${await freePort()}/docs.git`;
  for (const [args, exit, code, cause] of [
    [add("/no/such/folder"), 1, "location_invalid", "/no/such/folder"],
    [add(makeFolder()), 1, "no_documents", "empty"],
    [add(closed), 1, "location_unreachable", "127.0.0.1"],
    [["search", "x", "--source", "nope"], 1, "source_not_found", "nope"],
    [["key", "revoke", "nope"], 1, "key_not_found", "key"],
    [add(makeFolder(), "--publish", "never"), 2, "invalid_input", "never"],
    [["source", "add", "."], 2, "invalid_input", "--owner"],
    [["key", "create", "k", "--scopes", "doc:all"], 2, "invalid_input", "doc:all"],
    [
      ["key", "create", "k", "--scopes", "doc:read", "--rate-limit", "abc"],
      2,
      "invalid_input",
      "whole number",
    ],
    [["search", " "], 2, "invalid_input", "word"],
    [["frobnicate"], 2, "invalid_input", "frobnicate"],
  ]) {
    const result = await instance.cli([...args, "--json"]);
    expect({ exit: result.code, ...JSON.parse(result.stdout) }, args.join(" ")).toMatchObject({
      exit,
      code,
      error: expect.stringContaining(cause),
    });
  }
});

test("the CLI keeps the operator key from other servers and from an agent whose key is unset", async () => {
  const elsewhere = await instance.cli(["status"], { COLOPHON_URL: `http://127.0.0.1:${await freePort()}` });
  expect(elsewhere).toMatchObject({ code: 1, stderr: expect.stringContaining("Set COLOPHON_KEY") });
  expect(await instance.cli(["mcp"], { COLOPHON_KEY: "" })).toMatchObject({
    code: 1,
    stdout: "",
    stderr: expect.stringContaining("COLOPHON_KEY is empty"),
  });
  expect(await instance.cli(["mcp"], { COLOPHON_KEY: "clp_wrong" })).toMatchObject({
    code: 1,
    stdout: "",
    stderr: expect.stringContaining("unknown or was revoked"),
  });
});

for (const [way, connect] of Object.entries(clients)) {
  test(`an MCP client over ${way} gets what REST gives`, async () => {
    const client = await connect(instance.url, key);
    expect(client.getInstructions()).toContain("search_docs");
    expect((await client.listTools()).tools.map(({ name }) => name)).toEqual([
      "search_docs",
      "read_doc",
      "list_sources",
      "resolve_version",
      "get_standard",
      "report_outcome",
    ]);
    for (const [name, args] of [
      ["search_docs", { query: "ledger" }],
      ["read_doc", { source: "books", path: "ledger.md" }],
      ["list_sources", {}],
    ]) {
      const { structuredContent, content } = await client.callTool({ name, arguments: args });
      expect(structuredContent).toEqual((await instance.tool(key, name, args)).body);
      expect(content[0].text).toContain("books");
    }
    const failure = await client.callTool({ name: "search_docs", arguments: { query: "" } });
    expect(failure).toMatchObject({
      isError: true,
      content: [{ text: expect.stringContaining("at least one word") }],
    });
    await expect(client.callTool({ name: "drop_tables", arguments: {} })).rejects.toThrow(/No tool is named/);
    await client.close();
  });
}

test("a key outside the readers, a key of another workspace and a revoked key get nothing", async () => {
  await instance.json("workspace", "create", "other");
  const revoked = await newKey("--groups", "finance");
  const connected = await clients["HTTP, 2026"](instance.url, revoked.secret);
  await instance.json("key", "revoke", revoked.id);
  await expect(connected.callTool({ name: "search_docs", arguments: { query: "ledger" } })).rejects.toThrow();
  const refused = await instance.tool(revoked.secret, "search_docs", { query: "ledger" });
  expect(refused).toMatchObject({
    status: 401,
    body: { code: "invalid_key", request_id: refused.headers.get("x-request-id") },
  });
  expect(refused.headers.get("content-type")).toBe("application/problem+json");

  for (const { secret } of [
    await newKey("--groups", "sales"),
    await newKey("--groups", "finance", "--workspace", "other"),
  ]) {
    const client = await clients["HTTP, 2025"](instance.url, secret);
    expect(
      (await client.callTool({ name: "search_docs", arguments: { query: "ledger" } })).structuredContent
        .results,
    ).toEqual([]);
    expect(
      (await client.callTool({ name: "list_sources", arguments: {} })).structuredContent.sources,
    ).toEqual([]);
    expect((await instance.tool(secret, "read_doc", { source: "books", path: "ledger.md" })).status).toBe(
      404,
    );
    await client.close();
  }
});

test("a key without the scope sees no tool and gets 403", async () => {
  const { secret } = await instance.json("key", "create", "auditor", "--scopes", "audit:read");
  const listed = await postMcp(secret, { jsonrpc: "2.0", id: 1, method: "tools/list" });
  expect((await listed.json()).result.tools).toEqual([]);
  const called = await postMcp(secret, listSources);
  expect([called.status, called.headers.get("www-authenticate")]).toEqual([
    403,
    'Bearer error="insufficient_scope"',
  ]);
  expect(await instance.tool(secret, "list_sources", {})).toMatchObject({
    status: 403,
    body: { code: "missing_permission" },
  });
});

test("MCP and REST share a key's rate limit", async () => {
  const { secret } = await newKey("--rate-limit", "2");
  expect((await postMcp(secret, listSources)).headers.get("x-ratelimit-remaining")).toBe("1");
  expect((await instance.tool(secret, "list_sources", {})).headers.get("x-ratelimit-remaining")).toBe("0");
  const limited = await postMcp(secret, listSources);
  expect(limited.status).toBe(429);
  expect(await limited.json()).toMatchObject({
    id: 7,
    error: { code: 429, message: `Rate limit reached. Retry in ${limited.headers.get("retry-after")} s.` },
  });
});

test("MCP refuses batches, junk, huge bodies, streams, and other sites' origins and host names", async () => {
  expect((await postMcp(key, [listSources])).status).toBe(400);
  expect((await postMcp(key, "{oops")).status).toBe(400);
  expect((await postMcp(key, " ".repeat(1_500_000))).status).toBe(413);
  expect((await postMcp(key, listSources, { origin: "http://elsewhere.example" })).status).toBe(403);
  expect((await postMcp(key, listSources, { origin: instance.url })).status).toBe(200);
  expect((await fetch(`${instance.url}/mcp`)).status).toBe(405);
  const rebound = await new Promise((resolve) =>
    httpRequest(`${instance.url}/sign-in`, { headers: { host: "elsewhere.example" } }, resolve).end(),
  );
  expect(rebound.resume().statusCode).toBe(403);
});

test("the probes and a valid OpenAPI document are open to all", async () => {
  for (const path of ["/healthz", "/readyz"]) expect((await fetch(instance.url + path)).status).toBe(200);
  const document = await (await fetch(`${instance.url}/api/v1/openapi.json`)).json();
  expect(await new Validator().validate(document)).toEqual({ valid: true });
  expect(Object.keys(document.paths)).toEqual(
    expect.arrayContaining(["/api/v1/tools/search_docs", "/api/v1/sources"]),
  );
});

test("a wrong method or endpoint gets a problem document", async () => {
  for (const [method, path, status, code] of [
    ["GET", "/api/v1/tools/search_docs", 405, "method_not_allowed"],
    ["DELETE", "/mcp", 405, "method_not_allowed"],
    ["POST", "/mcp/nope", 404, "not_found"],
  ]) {
    expect(await (await fetch(instance.url + path, { method })).json()).toMatchObject({ status, code });
  }
});
