import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, test } from "@playwright/test";
import { parse } from "csv-parse/sync";
import { makeFolder, removeFolders } from "../lib/ingest/connectors/testing/temporary-folder";
import { BY_CLAUDE, makeCode } from "../lib/quality/testing/make-code";
import { button, createFirstAccount, field, fill, goTo, openBrowser } from "./support/console.js";
import { bin, createInstance } from "./support/instance.js";

test.describe.configure({ mode: "serial" });

const problems = [];
const hostile = "=cmd() <script>alert(1)</script>";
let instance, page, code, shas;

test.beforeAll(async ({ browser }) => {
  instance = await (await createInstance()).start();
  page = await openBrowser(browser, instance, problems);
  await createFirstAccount(page, instance);
  code = makeCode();
  shas = {
    root: code.land(90, "Start", { "src/tax.ts": "one\n" }),
    tax: code.land(60, `Add tax (#1)${BY_CLAUDE}`, { "src/tax.ts": "one\nrate = 2\n" }),
    fix: code.land(50, "PAY-12: fix the rate (#2)", { "src/tax.ts": "one\nrate = 0.2\n" }),
    hostile: code.land(40, `${hostile} (#3)`),
    revert: code.land(39, "Revert #3"),
  };
});

test.afterEach(() =>
  expect(problems.splice(0).filter((problem) => !problem.includes("status of 400"))).toEqual([]),
);

test.afterAll(async () => {
  await page.context().close();
  await instance.dispose();
  removeFolders();
});

const card = (name) => page.getByRole("region", { name });

test("a manager adds a repository, and follows a number to a change's story", async () => {
  await goTo(page, "AI changes");
  await page.getByRole("link", { name: "Add a repository" }).click();
  await button(page, "Add a repository").click();
  await fill(page, { Location: makeFolder(), Name: "shop", Team: "payments" });
  await button(page, "Add repository").click();
  await expect(page.getByRole("dialog")).toContainText("is not the top folder of a git repository");
  await fill(page, { Location: code.path });
  await button(page, "Add repository").click();
  await expect(page.getByText("Ready", { exact: true })).toBeVisible({ timeout: 30_000 });

  await page.getByRole("link", { name: "Open its dashboard" }).click();
  await expect(card("AI-assisted share")).toContainText(
    "Of 5 changes not made by bots, 20% carry an AI mark",
  );
  await expect(card("Defect rate, inferred")).toContainText("Too few to tell");
  await expect(card("Time to merge")).toContainText("GitHub or GitLab token");
  await card("Defect rate, inferred").getByRole("link", { name: "100%" }).click();
  await expect(page.getByRole("table", { name: "Changes" }).locator("[data-row]")).toHaveText(["Add tax"]);
  await page.getByRole("link", { name: "Add tax" }).click();
  await expect(card("Marks")).toContainText("Co-authored-by: Claude <noreply@anthropic.com>");
  await expect(card("What happened")).toContainText("10 d later. Inferred from src/tax.ts:2");
});

test("a correction is made there, and taken back", async () => {
  await page.goto(`/w/main/changes/list?change=shop/${shas.hostile}`);
  await expect(page.getByRole("dialog", { name: hostile })).toContainText("Reverted by");
  await button(page, "Correct").click();
  const dialog = page.getByRole("dialog", { name: "Correct this change" });
  await fill(dialog, { Tools: "cursor", Reason: "Said so in the review." });
  await button(dialog, "Correct").click();
  await expect(card("Marks")).toContainText("Example Operator corrected this from “No AI mark”");
  expect((await instance.json("repo", "change", "shop", shas.hostile)).tools).toEqual(["cursor"]);
  await button(page, "Take the correction back").click();
  await expect(card("Marks")).not.toContainText("corrected");
});

test("the CLI lists the changes as its contract says, and fails for a repository that cannot be read", async () => {
  expect(await instance.json("repo", "changes", "shop")).toMatchObject([
    { sha: shas.revert, class: "none", tools: [], reverted_by: null, fixed_by: null },
    { sha: shas.hostile, reverted_by: shas.revert },
    { sha: shas.fix },
    { sha: shas.tax, class: "ai", tools: ["claude"], fixed_by: shas.fix },
    { sha: shas.root },
  ]);
  const add = (...more) =>
    instance.cli(["repo", "add", code.path, "--name", "other", "--team", "payments", ...more]);
  expect(await add("--since", "yesterday")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("2026-01-31"),
  });
  expect(await add("--ref", "trunk", "--wait")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("trunk"),
  });
  await instance.json("repo", "delete", "other");
  expect((await instance.cli(["repo", "changes", "other", "--json"])).code).toBe(1);
});

test("CI sends coverage from its checkout, with a key that can do no more", async () => {
  const { secret } = await instance.json("key", "create", "ci", "--scopes", "change:report");
  const env = { ...instance.env, COLOPHON_KEY: secret };
  const upload = (lines, ...more) => {
    code.write({ "out/lcov.info": `SF:${code.path}/src/tax.ts\n${lines}end_of_record\n` });
    const args = [bin, "coverage", "upload", "out/lcov.info", "--repo", "shop", ...more];
    return execFileSync(process.execPath, args, { cwd: code.path, env, encoding: "utf8" });
  };
  upload("DA:1,1\nDA:2,1\n", "--commit", "HEAD~1");
  expect(upload("DA:1,1\nDA:2,0\n")).toContain("out/lcov.info (lcov) for");
  await expect
    .poll(async () => (await instance.json("repo", "change", "shop", shas.revert)).coverage_delta)
    .toBe(-50);
  expect((await instance.cli(["repo", "changes", "shop"], env)).stderr).toContain("quality:read");
});

test("incidents come from a spreadsheet, a mark and a service are added, and the list exports as text", async () => {
  await page.goto("/w/main/repositories/shop");
  await button(page, "Import incidents and bugs").click();
  const send = async (text) => {
    await field(page, "File").setInputFiles({
      name: "a.csv",
      mimeType: "text/csv",
      buffer: Buffer.from(text),
    });
    await button(page.getByRole("dialog"), "Import").click();
  };
  await send("id;pull\nINC-1;soon\n");
  await expect(page.getByRole("dialog")).toContainText("Line 2");
  await send("id;pull\nINC-1;#1\n");
  await expect(page.getByRole("group", { name: "Incidents and bugs" })).toContainText("1 defect");
  await button(page, "Add a rule").click();
  await fill(page, { Paths: "src", Service: "tax" });
  await button(card("Services"), "Save").click();
  await page.getByText("being placed again").waitFor();

  await page.goto("/w/main/changes/rules");
  await button(page, "Add a mark").click();
  await fill(page, { Tool: "house", Text: "test@colophon.example" });
  await button(card("Marks"), "Save").click();
  await expect.poll(async () => (await instance.json("quality", "--service", "tax")).share.hits).toBe(3);

  await page.goto("/w/main/changes/list?only=reverted");
  const saved = page.waitForEvent("download");
  await page.getByRole("link", { name: "CSV" }).click();
  expect(parse(readFileSync(await (await saved).path()), { bom: true, columns: true })).toMatchObject([
    { title: `'${hostile}`, tools: "house" },
  ]);
});
