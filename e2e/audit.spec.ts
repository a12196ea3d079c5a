import { readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "@playwright/test";
import { parse } from "csv-parse/sync";
import pg from "pg";
import { makeFolder, removeFolders } from "../lib/ingest/connectors/testing/temporary-folder";
import { button, createFirstAccount, field, fill, join, openBrowser } from "./support/console.js";
import { createInstance } from "./support/instance.js";
import { clients } from "./support/mcp.js";

test.describe.configure({ mode: "serial" });

const problems = [];
const refunds = "# Refunds\n\nA refund needs an idempotency key.\n";
let instance, storageState;

test.beforeAll(async ({ browser }) => {
  instance = await (await createInstance()).start();
  const page = await openBrowser(browser, instance, problems);
  await createFirstAccount(page, instance);
  storageState = await page.context().storageState();
  const options = ["--name", "payments", "--owner", "payments", "--publish", "auto", "--wait"];
  await instance.json("source", "add", makeFolder({ "refunds.md": refunds }), ...options);
});

test.afterEach(async ({ browser }) => {
  for (const context of browser.contexts()) await context.close();
  expect(problems.splice(0)).toEqual([]);
});

test.afterAll(async () => {
  await instance.dispose();
  removeFolders();
});

const asOperator = (browser, options) =>
  openBrowser(browser, instance, problems, { storageState, ...options });
const newKey = (name) => instance.json("key", "create", name, "--scopes", "doc:read", "--groups", "payments");
const eventRows = (page) => page.getByRole("table", { name: "Events" }).locator("[data-row]");

async function exportedLines() {
  const { code, stdout } = await instance.cli(["audit", "export"]);
  expect(code).toBe(0);
  return stdout.trimEnd().split("\n");
}

async function download(page, menu, item) {
  await button(page, menu).click();
  const saved = page.waitForEvent("download");
  await page.getByRole("menuitem", { name: item }).first().click();
  return parse(readFileSync(await (await saved).path()), { bom: true, columns: true });
}

test("security goes from a call to its run, to what the agent was given, and to who else got it", async ({
  browser,
}) => {
  const client = await clients["HTTP, 2026"](instance.url, (await newKey("refund agent")).secret);
  const _meta = { "colophon/run": "task-17" };
  await client.callTool({ name: "search_docs", arguments: { query: "idempotency" }, _meta });
  const address = { source: "payments", path: "refunds.md" };
  const answer = await client.callTool({ name: "read_doc", arguments: address, _meta });
  await client.close();

  const page = await asOperator(browser);
  await page.goto("/w/main/audit");
  await fill(page, { "Search words or a request id": "idempotency" });
  await expect(eventRows(page)).toHaveCount(1);
  await eventRows(page).click();
  const peek = page.getByRole("dialog", { name: "search_docs" });
  await expect(peek).toContainText("colophon-tests");
  await peek.getByRole("link", { name: "Its run" }).click();
  await expect(page.getByRole("heading", { level: 1 })).toContainText("task-17");
  const steps = page.getByRole("list", { name: "Timeline" }).locator("> li");
  await expect(steps).toHaveText([/search_docs/, /read_doc/]);

  await steps.last().getByRole("link").click();
  await page.getByRole("dialog", { name: "read_doc" }).getByRole("link", { name: "Replay" }).click();
  await expect(page.getByText("it matches the hash in the event")).toBeVisible();
  expect(await page.getByLabel("Answer", { exact: true }).textContent()).toBe(answer.content[0].text);

  await page.goto("/w/main/audit/recall?source=payments&path=refunds.md");
  await expect(page.getByRole("main")).toContainText("refund agent");
  await expect(page.getByRole("main")).toContainText("task-17");
});

test("the live tail shows a call without a reload, and a bar of usage opens its events", async ({
  browser,
}) => {
  const { id, secret } = await newKey("tailed agent");
  const page = await asOperator(browser, { timezoneId: "Asia/Kathmandu" });
  await page.goto(`/w/main/audit?actor=${id}`);
  await page.getByRole("link", { name: "Live tail" }).click();
  await expect(page.getByRole("link", { name: "Pause" })).toBeVisible();
  for (const query of ["refund", "key", "needs"]) await instance.tool(secret, "search_docs", { query });
  await expect(eventRows(page)).toHaveCount(3);

  await page.goto(`/w/main/usage?days=7&by=key&only=${id}`);
  await expect(page.getByText("in Asia/Kat")).toBeVisible();
  const bars = page.locator(".recharts-bar-rectangle path");
  await expect(bars.first()).toBeVisible();
  // Two bars, if the calls fell on both sides of a midnight.
  const isOneBar = (await bars.count()) === 1;
  await bars.first().click();
  await expect(page).toHaveURL(/\/audit\?.*from=/);
  await expect(eventRows(page).first()).toContainText("search_docs");
  if (isOneBar) await expect(eventRows(page)).toHaveCount(3);
});

test("a formula or a script in a name or a query stays text in pages and CSV", async ({ browser }) => {
  const [formula, script] = ["=cmd()", "<script>window.ran=1</script>"];
  const keys = [await newKey(formula), await newKey(script)];
  for (const { secret } of keys)
    for (const query of [formula, script]) await instance.tool(secret, "search_docs", { query });

  const page = await asOperator(browser);
  for (const path of ["/audit", "/audit/runs", "/usage", "/usage/watch", "/keys"]) {
    await page.goto(`/w/main${path}`);
    for (const text of [formula, script]) await expect(page.getByRole("main"), path).toContainText(text);
    expect(await page.evaluate("window.ran"), path).toBeUndefined();
  }
  await page.goto(`/w/main/audit?actor=${keys[0].id}`);
  const rows = await download(page, "Export", "CSV");
  expect(rows.map((row) => [row.actor_name, JSON.parse(row.arguments).query])).toEqual([
    [`'${formula}`, formula],
    [`'${formula}`, script],
  ]);
});

test("a curator sees what nobody could answer, but not who asked, and dismisses it", async ({ browser }) => {
  const { secret } = await newKey("curious agent");
  for (const query of ["kafka topic naming", "naming kafka topics", "kafka topic naming"])
    await instance.tool(secret, "search_docs", { query });
  const page = await openBrowser(browser, instance, problems);
  const { url } = await instance.json("invite", "curator@example.com", "--role", "curator");
  await join(page, url, "Example Curator");

  const finding = page.getByRole("link", { name: /Nothing answers.*kafka/ });
  await finding.click();
  const peek = page.getByRole("dialog", { name: /Nothing answers/ });
  await expect(peek.getByRole("listitem")).toHaveCount(2);
  expect(await page.content()).not.toContain("curious agent");
  await button(peek, "Dismiss").click();
  const dialog = page.getByRole("dialog", { name: "Dismiss this finding?" });
  await field(dialog, "Reason").fill("We do not use Kafka.");
  await button(dialog, "Dismiss").click();
  await expect(peek).toContainText("We do not use Kafka.");
  await page.goto("/w/main");
  await expect(page.getByRole("heading", { level: 1 })).toBeVisible();
  await expect(finding).toHaveCount(0);
});

test("an export verifies with the public key alone, and each kind of tampering is named", async () => {
  const lines = await exportedLines();
  const [keyFile, file] = [`${instance.folder}/key.pem`, `${instance.folder}/export.jsonl`];
  writeFileSync(keyFile, (await instance.cli(["audit", "public-key"])).stdout);
  async function verify(content) {
    writeFileSync(file, content.join("\n"));
    const nowhere = { COLOPHON_HOME: `${instance.folder}/no-home` };
    const { code, stdout } = await instance.cli(
      ["audit", "verify", file, "--public-key", keyFile, "--json"],
      nowhere,
    );
    const [{ kind, seq } = {}] = JSON.parse(stdout).faults;
    return { code, kind, seq };
  }
  const changed = JSON.stringify({ ...JSON.parse(lines[4]), actor_name: "somebody else" });

  expect(await verify(lines)).toEqual({ code: 0 });
  expect(await verify(lines.with(4, changed))).toEqual({ code: 1, kind: "changed", seq: 4 });
  expect(await verify(lines.toSpliced(4, 1))).toEqual({ code: 1, kind: "removed", seq: 4 });
  expect(await verify(lines.toSpliced(4, 0, lines[2]))).toMatchObject({ code: 1, kind: "inserted" });
  expect(await verify(lines.toSpliced(4, 2, lines[5], lines[4]))).toMatchObject({ kind: "reordered" });
  expect(await verify(lines.slice(0, 5))).toEqual({ code: 1, kind: "cut_off", seq: 5 });
});

test("after kill -9 under 16 clients, every answer that one of them received has its event", async () => {
  const agents = [];
  for (let index = 0; index < 4; index++) agents.push(await newKey(`busy agent ${index}`));
  const answered = [];
  async function keepAsking(index) {
    const { secret } = agents[index % agents.length];
    const mcp = index % 2 === 0 && (await clients["HTTP, 2026"](instance.url, secret));
    for (let call = 0; ; call++) {
      const args = { query: `refund c${index}n${call}` };
      const isAnswer = mcp
        ? !(await mcp.callTool({ name: "search_docs", arguments: args })).isError
        : (await instance.tool(secret, "search_docs", args)).status === 200;
      if (isAnswer) answered.push(args.query);
      if (answered.length === 400) void instance.stop("SIGKILL");
    }
  }
  await Promise.allSettled(Array.from({ length: 16 }, (_, index) => keepAsking(index)));
  expect(answered.length).toBeGreaterThanOrEqual(400);
  expect((await instance.server.ended).code).toBeNull();

  await instance.start();
  const events = (await exportedLines()).map((line) => JSON.parse(line));
  const recorded = new Set(
    events.filter(({ outcome }) => outcome === "allowed").map(({ details }) => details?.arguments?.query),
  );
  expect(answered.filter((query) => !recorded.has(query))).toEqual([]);
  expect(await instance.json("audit", "verify")).toMatchObject({ valid: true });
  const { total } = await instance.json("usage", "show", "--days", "2");
  expect(total.calls).toBe(events.filter(({ kind }) => kind === "tool").length);
});

test("the console says when the chain was verified, and names an event that was changed by SQL", async ({
  browser,
}) => {
  const page = await asOperator(browser);
  await page.goto("/w/main/audit/integrity");
  await expect(page.getByText(/was changed, removed, inserted or reordered/)).toBeVisible();

  const database = new pg.Client(`${instance.databaseServer()}/postgres`);
  await database.connect();
  const rewrite = `UPDATE "Event" SET "actorName" = 'somebody else' WHERE id = (SELECT min(id) FROM "Event" WHERE kind = 'tool') RETURNING id`;
  await expect(database.query(rewrite)).rejects.toThrow("append-only");
  await database.query("SET session_replication_role = replica");
  const [{ id }] = (await database.query(rewrite)).rows;
  await database.end();

  await button(page, "Verify now").click();
  await expect(page.getByText(new RegExp(`Event ${id} .* was changed`))).toBeVisible();
  await page.goto("/w/main");
  await expect(page.getByText("The audit trail does not verify")).toBeVisible();
});
