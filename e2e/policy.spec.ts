import { cpSync, writeFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "@playwright/test";
import { compactVerify, createRemoteJWKSet } from "jose";
import { makeFolder, removeFolders, writeFiles } from "../lib/ingest/connectors/testing/temporary-folder";
import { assembly, libraryFiles, policyScopes, statement } from "../lib/policy/testing/records";
import { button, createFirstAccount, field, fill, goTo, join, openBrowser } from "./support/console.js";
import { createInstance } from "./support/instance.js";
import { clients } from "./support/mcp.js";

test.describe.configure({ mode: "serial" });

const base = "colophon://policy/";
const problems = [];
let instance, folder, key, page;
const newKey = (...scopes) => instance.json("key", "create", "agent", "--scopes", scopes.join(","));

test.beforeAll(async ({ browser }) => {
  instance = await (await createInstance()).start();
  page = await openBrowser(browser, instance, problems);
  await createFirstAccount(page, instance);
  folder = makeFolder(libraryFiles);
  await instance.json(
    "source",
    "add",
    folder,
    "--name",
    "library",
    "--owner",
    "security",
    "--publish",
    "auto",
    "--wait",
  );
  key = (await newKey(...policyScopes)).secret;
});

test.afterEach(() => expect(problems.splice(0)).toEqual([]));

test.afterAll(async () => {
  await instance.dispose();
  removeFolders();
});

const calls = {
  search_statements: [{ query: "personal data" }, "DATA-1"],
  get_statement_guidance: [{ code: "DATA-1" }, "npm run lint:data"],
  list_applicable_policies_for_actor: [{ actor: "developer" }, "CHG-1"],
  get_assembly_bundle: [{ code: "OPEN" }, "Delete records"],
  search_glossary: [{ query: "PII" }, "personal-data"],
  export_ontology: [{ format: "json-ld" }, "skos:Concept"],
  search_controls: [{ query: "encryption" }, "DP-1"],
  get_compliance_status: [{}, "exceptions"],
};

for (const [way, connect] of Object.entries(clients)) {
  test(`an MCP client over ${way} uses every tool, the summary and both prompts`, async () => {
    const client = await connect(instance.url, key, "policy");
    expect((await client.listTools()).tools.map(({ name }) => name)).toEqual(Object.keys(calls));
    for (const [name, [args, fact]] of Object.entries(calls)) {
      const { structuredContent, content } = await client.callTool({ name, arguments: args });
      for (const form of [JSON.stringify(structuredContent), content[0].text]) {
        expect(form, name).toContain(fact);
        expect(form, name).not.toMatch(/SECRET-1|covert|codename/);
      }
    }

    const [{ name, uri }] = (await client.listResources()).resources;
    const summary = JSON.parse((await client.readResource({ uri })).contents[0].text);
    expect([name, summary.domains]).toEqual(["governance-summary", { change: 1, data: 2 }]);
    await expect(client.readResource({ uri: `${base}statements/SECRET-1` })).rejects.toThrow(/not found/i);

    expect((await client.listPrompts()).prompts.map((prompt) => prompt.name)).toEqual([
      "compliance-check",
      "policy-summary",
    ]);
    const promptText = async (prompt, args) =>
      (await client.getPrompt({ name: prompt, arguments: args })).messages[0].content.text;
    const check = await promptText("compliance-check", {
      action: "Store personal data in a new table",
      actor: "coding-agent",
    });
    expect(check).toMatch(/Encrypt personal data at rest[^]*\| DATA-1 \| mandatory \| \| \|[^]*PASS or FAIL/);
    expect(check).not.toMatch(/CHG-1|SECRET-1/);
    expect(await promptText("policy-summary", { domain: "data" })).toMatch(/no_check:\s+- DATA-2/);
    await client.close();
  });
}

test("each scope opens only its own tools, and each endpoint has only its own", async () => {
  const opened = {
    "statement:read": [
      "search_statements",
      "get_statement_guidance",
      "list_applicable_policies_for_actor",
      "search_controls",
      "get_compliance_status",
    ],
    "glossary:read": ["search_glossary", "export_ontology"],
    "assembly:read": ["get_assembly_bundle"],
    "doc:read": [],
  };
  for (const [scope, own] of Object.entries(opened)) {
    const { secret } = await newKey(scope);
    const client = await clients["HTTP, 2025"](instance.url, secret, "policy");
    expect((await client.listTools()).tools.map(({ name }) => name)).toEqual(own);
    for (const [name, [args]] of Object.entries(calls))
      expect((await instance.tool(secret, name, args)).status, `${scope} ${name}`).toBe(
        own.includes(name) ? 200 : 403,
      );
    if (scope !== "statement:read") {
      await expect(client.readResource({ uri: `${base}governance-summary` })).rejects.toThrow(
        /lacks the scope|403|insufficient/i,
      );
      await expect(
        client.getPrompt({ name: "policy-summary", arguments: { domain: "data" } }),
      ).rejects.toThrow(/lacks the scope|403|insufficient/i);
    }
    await client.close();
  }
  const main = await clients["HTTP, 2025"](instance.url, key);
  await expect(main.callTool({ name: "search_statements", arguments: {} })).rejects.toThrow(
    /No tool is named/,
  );
  await main.close();
});

test("a subscriber on another node hears of what it may read, until its key is revoked", async () => {
  const second = await createInstance({
    env: { DATABASE_URL: `${instance.databaseServer()}/postgres`, COLOPHON_INDEX: `${instance.home}/index` },
  });
  cpSync(`${instance.home}/secrets`, `${second.home}/secrets`, { recursive: true });
  try {
    await second.start();
    const { id, secret } = await newKey(...policyScopes);
    const client = await clients["HTTP, 2026"](second.url, secret, "policy");
    const heard = [];
    client.setNotificationHandler(
      "notifications/resources/updated",
      ({ params }) => void heard.push(params.uri.replace(base, "")),
    );
    const names = [
      "governance-summary",
      "compliance-status",
      "statements/CHG-1",
      "statements/SECRET-1",
      "assemblies/OPEN",
      "assemblies/ALL",
    ];
    const subscription = await client.listen({ resourceSubscriptions: names.map((name) => base + name) });
    async function publish(changes) {
      writeFiles(folder, changes);
      await instance.json("source", "sync", "library", "--wait");
    }
    async function expectHeard(...expected) {
      await expect.poll(() => heard).toEqual(expected);
      heard.length = 0;
    }

    // Events come in order, so had the first been told, it would be there before the second.
    await publish({
      "secret.md": statement("SECRET-1", "Changed.", { sensitivity: "restricted" }),
      "all.md": assembly("ALL", "2", ["SECRET-1"]),
    });
    await publish({ "review.md": statement("CHG-1", "Two people review it.") });
    await expectHeard("governance-summary", "statements/CHG-1");
    await publish({ "open.md": assembly("OPEN", "1.1", ["DATA-1"]) });
    await expectHeard("governance-summary", "compliance-status", "assemblies/OPEN");

    const ends = new Date(Date.now() + 8000).toISOString();
    await instance.json(
      "policy",
      "exception",
      "request",
      "CHG-1",
      "--service",
      "ledger",
      "--reason",
      "A trial",
      "--ends",
      ends,
    );
    const twice = ["governance-summary", "compliance-status", "statements/CHG-1"];
    await expectHeard(...twice, ...twice);
    expect(
      JSON.parse((await client.readResource({ uri: `${base}compliance-status` })).contents[0].text)
        .exceptions,
    ).toEqual([]);

    await instance.json("key", "revoke", id);
    await publish({ "review.md": statement("CHG-1", "Three people review it.") });
    await subscription.closed;
    expect(heard).toEqual([]);
    await client.close();
  } finally {
    await second.dispose();
  }
});

test("a bundle verifies against the served keys, and offline", async () => {
  const bundle = await instance.json("bundle", "get", "OPEN");
  await instance.json("bundle", "rotate-key");
  const { payload } = await compactVerify(
    bundle.signature,
    createRemoteJWKSet(new URL(`${instance.url}/.well-known/jwks.json`)),
  );
  expect(JSON.parse(Buffer.from(payload))).toEqual(bundle.manifest);

  const [file, keys] = ["bundle.json", "keys.json"].map((name) => path.join(instance.folder, name));
  writeFileSync(file, JSON.stringify(bundle, null, 4));
  writeFileSync(keys, JSON.stringify(await instance.json("bundle", "keys")));
  const offline = (...flags) =>
    instance.cli(["bundle", "verify", file, ...flags], { COLOPHON_HOME: makeFolder() });
  expect(await instance.json("bundle", "verify", file)).toMatchObject({ valid: true, assembly: "OPEN" });
  expect([(await offline("--jwks", keys)).code, (await offline()).code]).toEqual([0, 2]);
  writeFileSync(file, JSON.stringify(bundle).replace("mandatory", "mandatorx"));
  expect(await offline("--jwks", keys)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("DATA-1 was changed"),
  });
});

test("a statement goes from the form, through a second person's approval, to the agent", async ({
  browser,
}) => {
  await instance.json("source", "add", "--hosted", "--name", "policies", "--owner", "security");
  const approver = await openBrowser(browser, instance, problems);
  await join(
    approver,
    (await instance.json("invite", "approver@example.com", "--role", "security")).url,
    "Example Approver",
  );

  await page.goto("/w/main/policies");
  await page.getByRole("link", { name: "New statement" }).click();
  await fill(page, {
    Code: "LOG-1",
    Title: "Keep names out of logs",
    Check: "npm run lint:logs",
    Domain: "Logging",
    Controls: "encry",
  });
  await button(page, "Add base:DP-1").click();
  await button(page, "Send for approval").click();
  await expect(page.getByRole("alert").filter({ hasText: "Required." })).toBeVisible();
  await field(page, "Rule").fill("Log **ids**, never a consignee's name.");
  await expect(page.getByRole("region", { name: "Preview" }).locator("strong")).toHaveText("ids");
  await button(page, "Changes").click();
  await expect(page.getByRole("region", { name: "Changes" })).toContainText("domain: logging");
  await button(page, "Send for approval").click();
  await expect(button(page, "Approve and publish")).toBeDisabled();

  const client = await clients["HTTP, 2026"](instance.url, key, "policy");
  const ask = async () =>
    (
      await client.callTool({
        name: "search_statements",
        arguments: { query: "may I log a consignee's name" },
      })
    ).structuredContent.statements;
  expect((await ask()).map(({ code }) => code)).not.toContain("LOG-1");
  await approver.goto(page.url());
  await button(approver, "Approve and publish").click();
  await expect(approver.getByText("Published release 1.")).toBeVisible();
  const [answer] = await ask();
  expect(answer).toMatchObject({
    code: "LOG-1",
    rule: "Log **ids**, never a consignee's name.",
    enforcement: "mandatory",
  });
  await client.close();

  await page.goto(answer.url);
  await expect(page.getByRole("table", { name: "History" })).toContainText("Example Approver");
  await expect(page.getByRole("figure", { name: "In 1 answer over 12 weeks" })).toBeVisible();
  await expect(page.getByRole("link", { name: "DP-1" })).toBeVisible();
});

test("a spreadsheet is previewed with its errors, and the builder orders an assembly", async () => {
  await page.goto("/w/main/policies/import");
  // Unlike a click, setting files does not wait until the form is ready.
  await expect(field(page, "File")).toBeEnabled();
  const choose = (text) =>
    field(page, "File").setInputFiles({
      name: "rules.csv",
      mimeType: "text/csv",
      buffer: Buffer.from(`Code;Rule;Domain;Mode\n${text}`),
    });
  await choose("N-1;Be kind;people;never");
  await button(page, "Preview").click();
  await expect(page.getByRole("list", { name: "Errors" })).toContainText(
    'Row 2: "enforcement" "never" is not one of',
  );
  await choose("N-1;Be kind;people;may");
  await button(page, "Preview").click();
  await button(page, "Propose 1 record").click();
  await expect(page.getByText("Import of rules.csv")).toBeVisible();

  await goTo(page, "Policies");
  await page.getByRole("link", { name: "Assemblies" }).click();
  await page.getByRole("link", { name: "New assembly" }).click();
  await fill(page, { Code: "STD-1", Title: "Logging" });
  for (const name of ["Add DATA-1", "Add LOG-1", "Move LOG-1 up", "Send for approval"])
    await button(page, name).click();
  await page.waitForURL("**/approvals/*");
  await expect(page.getByRole("main")).toContainText(/- LOG-1[^]*- DATA-1/);
});
