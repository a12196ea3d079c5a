import { readdirSync, readFileSync } from "node:fs";
import AxeBuilder from "@axe-core/playwright";
import { expect, test } from "@playwright/test";
import { makeFolder, removeFolders } from "../lib/ingest/connectors/testing/temporary-folder";
import { button, createFirstAccount, field, fill, join, openBrowser, password } from "./support/console.js";
import { createInstance, root } from "./support/instance.js";

const problems = [];
let instance, storageState, reviewId;

test.beforeAll(async ({ browser }) => {
  instance = await (await createInstance()).start();
  const page = await openBrowser(browser, instance, problems);
  await createFirstAccount(page, instance, { example: true });
  await expect.poll(async () => (await instance.json("status")).pending_jobs, { timeout: 120_000 }).toBe(0);
  reviewId = (await instance.json("review", "start", "keys", "--workspace", "example")).id;
  storageState = await page.context().storageState();
});

test.afterEach(async ({ browser }) => {
  for (const context of browser.contexts()) await context.close();
  expect(problems.splice(0).filter((problem) => !problem.includes("status of 404"))).toEqual([]);
});

test.afterAll(async () => {
  await instance.dispose();
  removeFolders();
});

const asOperator = (browser, options) =>
  openBrowser(browser, instance, problems, { storageState, ...options });

async function settled(page, path) {
  await page.goto(path);
  await page.getByRole("heading", { level: 1, includeHidden: true }).first().waitFor();
}

async function everyPage() {
  const [{ id }] = await instance.json("proposal", "list", "--workspace", "example");
  const [key] = await instance.json("key", "list", "--workspace", "example");
  const tops = [
    "",
    "/sources",
    "/add-source",
    "/approvals",
    "/search",
    "/policies",
    ...["", "/sources"].map((tab) => `/evaluations${tab}`),
    "/keys",
    ...["", "/watch"].map((tab) => `/usage${tab}`),
    ...["", "/runs", "/recall", "/moment", "/integrity"].map((tab) => `/audit${tab}`),
    ...["", "/list", "/rules", "/digest"].map((tab) => `/changes${tab}`),
    "/repositories",
    "/settings",
    ...["", "/drift", "/reviews", "/sign-in"].map((tab) => `/access${tab}`),
  ];
  const access = [
    ...["/people", "/groups?group=sre", "/labels?label=restricted", "/grants", "/roles", "?q=refund"],
    `/principals/${key.id}?q=retry`,
    "/readers/runbooks?version=latest&path=roll-back-a-deploy.txt",
    `/reviews/${reviewId}`,
  ].map((path) => `/access${path}`);
  const source = ["", "/releases", "/releases/1", "/syncs", "/settings", "/docs/latest/refunds.md"].map(
    (tab) => `/sources/payments-api${tab}`,
  );
  const lifecycle = [
    "decisions/relations",
    "old-wiki/docs/latest/making-http-calls.html?view=passages",
    "old-wiki/withdrawn",
    "handbook/edit?path=code-review.md",
  ].map((path) => `/sources/${path}`);
  const [call] = (await instance.json("audit", "list", "--action", "read_doc", "--workspace", "example"))
    .events;
  const audit = [
    `?event=${call.id}`,
    `/runs/${call.run_id}`,
    `/replay/${call.id}`,
    "/recall?source=payments-api&path=refunds.md",
    `/moment?at=${call.at}&key=${key.id}`,
  ].map((path) => `/audit${path}`);
  const [fixed] = await instance.json(
    "repo",
    "changes",
    "freight",
    "--only",
    "reported",
    "--workspace",
    "example",
  );
  const [run] = await instance.json("eval", "runs", "--workspace", "example");
  const filled = [
    `/evaluations/runs/${run.id}?case=card-dispute`,
    "/evaluations/suites/core",
    ...[
      "/statements/DATA-1",
      "/assemblies/POL-DATA",
      "/exceptions",
      "/attestations",
      "/edit?code=DATA-1",
    ].map((page) => `/policies${page}`),
    ...["/glossary", "/controls"].map((page) => `/policies${page}`),
    `/changes/list?change=freight/${fixed.sha}`,
    "/repositories/freight",
    ...audit,
    ...tops,
    ...source,
    ...lifecycle,
    ...access,
    `/approvals/${id}`,
    "/search?q=retry",
    `/keys?key=${key.id}`,
  ];
  return [...tops.map((path) => `/w/main${path}`), ...filled.map((path) => `/w/example${path}`)];
}

const broken = /^(Not found|Something went wrong)$/;

async function expectSound(page, path, colorScheme) {
  await settled(page, path);
  await expect(page.getByRole("heading", { level: 1, includeHidden: true }).first(), path).not.toHaveText(
    broken,
  );
  await expect(page.locator("html")).toHaveClass(new RegExp(colorScheme));
  await expect(page.locator("fieldset:disabled")).toHaveCount(0);
  // Only violations are looked at, and listing each element that passes takes most of the time.
  const { violations } = await new AxeBuilder({ page })
    .options({ resultTypes: ["violations"] })
    .setLegacyMode()
    .analyze();
  const serious = violations.filter(({ impact }) => ["serious", "critical"].includes(impact));
  expect
    .soft(
      serious.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
      path,
    )
    .toEqual([]);
  expect
    .soft(await page.evaluate("document.documentElement.scrollWidth - innerWidth"), path)
    .toBeLessThanOrEqual(0);
}

test("every page, empty and filled, is accessible and fits, and no link leads to a missing page", async ({
  browser,
}) => {
  test.slow();
  const page = await asOperator(browser, { colorScheme: "light" });
  const paths = await everyPage();
  const targets = new Set();
  for (const path of paths) {
    await expectSound(page, path, "light");
    for (const target of await page
      .locator("a[href^='/']:not([download])")
      .evaluateAll((links) => links.map((link) => link.pathname)))
      targets.add(target);
  }
  expect(targets.size).toBeGreaterThan(25);
  for (const target of [...targets].filter((each) => !paths.includes(each))) {
    await settled(page, target);
    await expect(page.getByRole("heading", { level: 1 }).first(), target).not.toHaveText(broken);
  }
});

test("every filled page is accessible and fits in the dark, on a phone", async ({ browser }) => {
  test.slow();
  const page = await asOperator(browser, { colorScheme: "dark", viewport: { width: 375, height: 740 } });
  for (const path of await everyPage())
    if (path.startsWith("/w/example")) await expectSound(page, path, "dark");
});

test("the example company has one team that diverges, and the Overview leads to it", async ({ browser }) => {
  const page = await asOperator(browser);
  await page.goto("/w/example");
  await page.getByRole("link", { name: /AI-assisted changes of the team payments/ }).click();
  await expect(page.getByRole("region", { name: /diverges$/ })).toContainText([
    "services/charges/AGENTS.md last changed",
  ]);
  await page.goto("/w/example/changes");
  await expect(page.getByRole("region", { name: /diverges$/ })).toHaveCount(1);
  await page.getByRole("region", { name: "Defect rate, inferred" }).locator("[data-plot]").click();
  await expect(page).toHaveURL(/changes\/list\?.*only=defect_eligible/);
});

test("it works by keyboard alone", async ({ browser }) => {
  const page = await asOperator(browser);
  await page.goto("/w/example/keys?q=agent");
  await expect(button(page, "Create key")).toBeEnabled();
  await page.keyboard.press("j");
  await page.keyboard.press("Enter");
  await expect(page.getByRole("dialog", { name: "Example agent" })).toBeFocused();
  await page.keyboard.press("Escape");
  await expect(page.getByRole("link", { name: "Example agent" })).toBeFocused();

  await page.keyboard.press("Control+k");
  await page.keyboard.type("idempot");
  await expect(page.getByRole("option", { name: "Idempotency" })).toHaveAttribute("aria-selected", "true");
  await page.keyboard.press("Enter");
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("Idempotency");
});

test("the overview's figures lead to the sources that they count", async ({ browser }) => {
  const page = await asOperator(browser);
  await page.goto("/w/example");
  await expect(page.getByText("tracking-api is unowned")).toBeVisible();
  const overdue = page.locator('a[href$="health=stale"]');
  const count = Number(await overdue.textContent());
  expect(count).toBeGreaterThan(0);
  await overdue.click();
  await expect(page.getByRole("table", { name: "Sources" }).locator("[data-row]")).toHaveCount(count);
});

test("a pasted URL restores filters and order", async ({ browser }) => {
  const page = await asOperator(browser);
  const names = page.locator("[data-row] .font-semibold");
  await page.goto("/w/example/sources?sort=name&order=desc");
  await field(page, "Sensitivity").selectOption("internal");
  await fill(page, { "Filter sources": "cision" });
  await expect(page).toHaveURL(/sensitivity=internal.*q=cision|q=cision.*sensitivity=internal/);
  await expect(names).toHaveText(["decisions"]);
  await page.goto("/w/example/sources?sensitivity=internal&sort=name&order=desc");
  await expect(names).toHaveText([
    "tracking-api",
    "runbooks",
    "policies",
    "payments-api",
    "old-wiki",
    "handbook",
    "freight-sdk",
    "decisions",
  ]);
  await expect(field(page, "Sensitivity")).toHaveValue("internal");
});

test("a document's markup stays data, whatever its name", async ({ browser }) => {
  const name = "a b/100% #1 é?%20.md";
  const hostile = `# Title\n\n<script>window.ran = 1</script><img src=x onerror="window.ran = 1">\n\n[run](javascript:window.ran=1) <b>bold</b>\n\n> [!NOTE]\n> Mind this.\n`;
  await instance.json(
    "source",
    "add",
    makeFolder({ [name]: hostile }),
    "--name",
    "hostile",
    "--owner",
    "sre",
    "--publish",
    "auto",
    "--wait",
  );
  const page = await asOperator(browser);
  await page.goto("/w/main/sources/hostile");
  await page.getByRole("link", { name: "Title" }).click();
  const article = page.getByRole("article");
  await expect(article.locator("b")).toHaveText("bold");
  await expect(article.locator("blockquote")).toHaveText("Note: Mind this.");
  await expect(article.locator("script, img, a[href^=javascript]")).toHaveCount(0);
  await settled(page, (await instance.json("search", "bold")).results[0].url);
  await expect(page.getByText(name)).toBeVisible();
  expect(await page.evaluate("window.ran")).toBeUndefined();
});

test("a member is shown, and can open, only what their role and groups allow", async ({ browser }) => {
  const page = await openBrowser(browser, instance, problems);
  await join(
    page,
    (await instance.json("invite", "member@example.com", "--workspace", "example")).url,
    "Example Member",
  );
  await expect(page.getByRole("navigation", { name: "Main" }).getByRole("link")).toHaveText([
    "Overview",
    "Sources",
    "Search",
    "Policies",
    "Keys",
    "Settings",
  ]);

  const byRole = [
    "/approvals",
    "/add-source",
    ...(await everyPage()).flatMap(
      (path) => /^\/w\/example(\/(access|audit|usage|evaluations).*)/.exec(path)?.[1] ?? [],
    ),
    "/sources/payments-api/settings",
    "/sources/payments-api/syncs",
  ];
  const byGroup = [
    "/sources/security-standards",
    "/sources/security-standards/releases/1",
    "/sources/runbooks/docs/latest/database-failover.md",
  ];
  for (const path of [...[...byRole, ...byGroup].map((rest) => `/w/example${rest}`), "/w/main/sources"]) {
    await page.goto(path);
    await expect(page.getByRole("heading", { level: 1 }), path).toHaveText("Not found");
  }
  for (const path of [
    "/sources",
    "/sources/runbooks",
    "/sources/runbooks/releases/1",
    "/search?q=database+failover+secrets",
    "/palette?q=s",
  ]) {
    const html = await (await page.request.get(`/w/example${path}`)).text();
    expect(html, path).toContain("runbooks");
    expect(html, path).not.toMatch(
      /security-standards|path.{0,6}database-failover|latest\/database-failover/,
    );
  }
});

test("every page and route under a workspace turns away a visitor and a member of another", async ({
  browser,
  request,
}) => {
  const outsider = await openBrowser(browser, instance, problems);
  await join(
    outsider,
    (await instance.json("invite", "outsider@example.com", "--role", "admin")).url,
    "Example Outsider",
  );
  const values = {
    workspace: "example",
    source: "payments-api",
    version: "latest",
    "...path": "refunds.md",
    repository: "freight",
    suite: "core",
    code: "DATA-1",
    number: 1,
    id: reviewId,
  };
  const files = readdirSync(`${root}/app/w`, { recursive: true }).filter((file) =>
    /\/(page\.tsx|route\.ts)$/.test(file),
  );
  expect(files.length).toBeGreaterThan(30);
  for (const file of files) {
    // A layout is skipped on navigation, so its check alone would pass this test and guard nothing.
    expect(readFileSync(`${root}/app/w/${file}`, "utf8"), file).toMatch(
      /await (requireCaller|findCaller|load(Source|Access|Policy)Page)\(|return serve(Download|Upload)\(/,
    );
    const url = `${instance.url}/w/${file.replace(/\/[^/]+$/, "").replace(/\[(.+?)\]/g, (_all, name) => values[name])}`;
    const options = {
      method: /\/(uploads|import)\/route\.ts$/.test(file) ? "POST" : "GET",
      headers: { origin: instance.url },
      maxRedirects: 0,
    };
    for (const caller of [request, outsider.request]) {
      const response = await caller.fetch(url, options);
      expect([307, 401, 404], url).toContain(response.status());
      expect(await response.text(), url).not.toMatch(/Refunds|Example agent|Freight/);
    }
  }
});

test("a signed-out visitor is sent to sign in, and never on to another site", async ({
  browser,
  request,
}) => {
  for (const path of await everyPage()) {
    const response = await request.get(instance.url + path, { maxRedirects: 0 });
    expect(response.headers().location, path).toBe(`/sign-in?next=${encodeURIComponent(path)}`);
    expect(await response.text(), path).not.toMatch(/Refunds|Example agent/);
  }
  const page = await openBrowser(browser, instance, problems);
  await page.goto("/sign-in?next=//elsewhere.example/");
  await fill(page, { Email: "operator@example.com", Password: password });
  await button(page, "Sign in").click();
  await expect(page).toHaveURL(`${instance.url}/w/main`);
});

test("the example is marked as one, and can be removed and added again", async ({ browser }) => {
  const page = await asOperator(browser);
  await page.goto("/w/example/settings");
  await expect(page.getByText("This is an example workspace")).toBeVisible();
  await button(page, "Remove the example").click();
  await button(page, "Remove example").click();
  await expect(page).toHaveURL(/\/w\/main\/settings/);
  expect((await instance.cli(["source", "list", "--workspace", "example"])).stderr).toContain(
    'No workspace is named "example"',
  );

  await button(page, "Add the example").click();
  await expect(page.getByText("payments-api is waiting for approval")).toBeVisible({ timeout: 120_000 });
});
