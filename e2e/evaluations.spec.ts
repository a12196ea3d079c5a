import { writeFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "@playwright/test";
import { makeFolder, removeFolders } from "../lib/ingest/connectors/testing/temporary-folder";
import { button, createFirstAccount, field, fill, goTo, openBrowser } from "./support/console.js";
import { createInstance, root } from "./support/instance.js";

test.describe.configure({ mode: "serial" });

const question = "how do I retry a failed call";
const problems = [];
let instance, page, docs;
const first = async (query) => (await instance.json("search", query)).results[0]?.path;

// As an instance runs by default: it fetches the local model, and searches by meaning too.
test.beforeAll(async ({ browser }) => {
  instance = await (await createInstance({ env: { COLOPHON_EMBEDDINGS: "" } })).start();
  page = await openBrowser(browser, instance, problems);
  await createFirstAccount(page, instance);
  docs = makeFolder({
    "guide.md":
      "# Calling services\n\nUse the SDK's client. It will retry a failed call three times, with backoff.",
    "secrets.md": "# Credentials\n\nKeep passwords and API tokens in the vault, never in a repository.",
  });
  await instance.json(
    "source",
    "add",
    docs,
    "--name",
    "docs",
    "--owner",
    "sre",
    "--publish",
    "auto",
    "--wait",
  );
  await expect
    .poll(async () => (await instance.json("status")).embeddings, { timeout: 240_000 })
    .toMatchObject({ done: 2, error: null });
  // The model starts with the first query, which on a busy machine keywords answer alone.
  await expect
    .poll(() => first("where should secret keys be stored"), { timeout: 120_000 })
    .toBe("secrets.md");
});

test.afterEach(() => expect(problems.splice(0)).toEqual([]));

test.afterAll(async () => {
  await instance.dispose();
  removeFolders();
});

test("a search explains its ranks, and is saved as a critical case", async () => {
  await goTo(page, "Search");
  await fill(page, { Query: question });
  await button(page, "Search").last().click();
  await expect(page.getByRole("group", { name: "Why it ranks here" }).first()).toContainText(
    /Keywords.*Meaning.*Nobody is in its owning team/,
  );

  await button(page, "Save as a case").click();
  const dialog = page.getByRole("dialog");
  await expect(field(dialog, "Expected documents")).toHaveValue("docs:guide.md");
  await field(dialog, "They must be").selectOption("First");
  await dialog.getByRole("checkbox", { name: "Critical" }).check();
  await button(dialog, "Add case").click();
  await expect(dialog).toBeHidden();

  await goTo(page, "Evaluations");
  await page.getByRole("link", { name: "core", exact: true }).click();
  await button(page, "Run now").click();
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("Run of core");
  await expect(page.getByText("1 of 1 pass")).toBeVisible();
});

test("the gate stops a change that buries the current guide", async () => {
  writeFileSync(
    path.join(docs, "tips.md"),
    "# How to retry a failed call\n\nRetry the failed call in a loop until it works.",
  );
  await page.goto("/w/main/sources/docs");
  await button(page, "Sync now").click();
  await expect.poll(async () => (await instance.json("proposal", "list")).length).toBe(1);

  await goTo(page, "Approvals");
  await page.locator("[data-row]").first().click();
  await expect(page.getByRole("list", { name: "Checks" })).toContainText("BlocksBroken critical case");
  await expect(page.getByText("Retry the failed call in a loop")).toBeVisible();
  const row = page.getByRole("table", { name: "Cases that change" }).getByRole("row").last();
  await expect(row.getByRole("cell")).toHaveText([`Critical${question}`, "core", "1", "2", "Breaks"]);
  await row.getByRole("link").click();
  await expect(page.getByRole("region", { name: "With these changes" }).getByRole("listitem")).toHaveText([
    /tips\.md/,
    /guide\.md.*Expected/,
  ]);
  await page.keyboard.press("Escape");

  await button(page, "Override and publish").click();
  await expect(
    page.getByRole("alert").filter({ hasText: "It is blocked (broken critical case)" }),
  ).toBeVisible();
  expect(await first(question)).toBe("guide.md");
  await fill(page, { Reason: "It buries the guide." });
  await button(page, "Reject").click();
  await expect(page.getByText("Rejected", { exact: true }).first()).toBeVisible();
  expect(await first(question)).toBe("guide.md");
});

test("a query from the watch list becomes a case in one click, which CI then fails", async () => {
  expect(await first("graphql federation")).toBeUndefined();
  await page.goto("/w/main/usage/watch");
  await page.getByRole("link", { name: /graphql federation/ }).click();
  await button(page, "Make it a case").click();
  await expect(page.getByText("Added to the suite watch-list")).toBeVisible();
  await page.keyboard.press("Escape");
  expect(await instance.cli(["eval", "run", "watch-list"])).toMatchObject({
    code: 1,
    stdout: expect.stringContaining("FAIL  graphql-federation"),
  });
});

test("two set-ups of an agent are compared", async () => {
  const suite = makeFolder({
    "answers.yaml": `cases:\n  - task: ${question}\n    expect: guide.md\n    checks: { required: backoff }\n`,
  });
  const tried = (model, command) =>
    instance.cli(["eval", "run", suite, "--agent", command, "--model", model], { TMPDIR: instance.folder });
  expect((await tried("careless", "echo just loop")).code).toBe(1);
  expect((await tried("careful", `node "${root}bin/colophon.js" search "$COLOPHON_TASK"`)).code).toBe(0);

  await goTo(page, "Evaluations");
  await page.getByRole("link", { name: /Answers of careful/ }).click();
  await field(page, "Compare with").selectOption({ index: 1 });
  await expect(page.getByRole("table", { name: "Comparison" })).toContainText(
    /Fails The agent ignored it.*Passes.*Now passes/,
  );
});
