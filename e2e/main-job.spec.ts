import { expect, test } from "@playwright/test";
import { serveRepository } from "../lib/ingest/connectors/testing/git-server";
import { makeRepository } from "../lib/ingest/connectors/testing/make-repository";
import { removeFolders } from "../lib/ingest/connectors/testing/temporary-folder";
import {
  button,
  createFirstAccount,
  field,
  fill,
  goTo,
  join,
  openBrowser,
  password,
} from "./support/console.js";
import { createInstance } from "./support/instance.js";
import { clients } from "./support/mcp.js";

const refunds = (days) => `# Refunds\n\nCall \`createRefund\` within ${days} days of the charge.\n`;
let instance, repository, git;

test.beforeAll(async () => {
  repository = makeRepository({
    "docs/refunds.md": refunds(30),
    "docs/old.md": "# Old\n\nCheques.\n",
    "docs/logo.png": "x",
  });
  git = await serveRepository(repository);
  instance = await (await createInstance()).start();
});

test.afterAll(async () => {
  await Promise.all([instance.dispose(), git.close()]);
  removeFolders();
});

test("two people publish a source, and an agent searches it", async ({ browser }) => {
  const problems = [];
  const [operator, colleague] = [
    await openBrowser(browser, instance, problems),
    await openBrowser(browser, instance, problems),
  ];
  const dialog = operator.getByRole("dialog");
  let key;
  const served = async () =>
    (await instance.tool(key, "read_doc", { source: "payments", path: "refunds.md" })).body.text;

  await test.step("1. sign in, and invite a colleague", async () => {
    await createFirstAccount(operator, instance);
    await expect(operator.getByText("0 of 5 done")).toBeVisible();
    await colleague.goto(instance.setupUrl);
    await expect(colleague.getByRole("heading")).toHaveText("This link no longer works");

    await goTo(operator, "Access");
    await operator.getByRole("link", { name: "People" }).click();
    await button(operator, "Invite").click();
    await fill(operator, { Email: "curator@example.com", Teams: "reviewers" });

    await button(dialog, "Create link").click();
    await join(
      colleague,
      await dialog.getByRole("group", { name: "Invitation link" }).innerText(),
      "Example Curator",
    );
    await button(dialog, "Done").click();

    await colleague.getByRole("button", { name: "Example Curator" }).click();
    await colleague.getByRole("menuitem", { name: "Sign out" }).click();
    await colleague.waitForURL("**/sign-in");
    await colleague.goto("/w/main/approvals");
    await fill(colleague, { Email: "curator@example.com", Password: "not the password" });
    await button(colleague, "Sign in").click();
    await expect(colleague.getByText("The email or password is wrong.")).toBeVisible();
    await fill(colleague, { Password: password });
    await button(colleague, "Sign in").click();
    await expect(colleague.getByText("Nothing is waiting")).toBeVisible();
  });

  await test.step("2. add a source", async () => {
    await goTo(operator, "Sources");
    await operator.getByRole("link", { name: "Add source" }).click();
    await fill(operator, { Location: `${repository.path}/typo/payments`, Owner: "payments" });
    await button(operator, "Add and sync").click();
    await expect(field(operator, "Location")).toHaveAccessibleDescription(/typo/);

    await operator.getByText("Name and rules").click();
    await expect(field(operator, "Name")).toHaveValue("payments");
    await operator.getByText("What to read").click();
    await fill(operator, {
      Location: git.url,
      Name: "payments",
      Subfolder: "docs",
      Readers: "payments, reviewers",
    });
    await field(operator, "Readers").press("Enter");
    await button(operator, "Add and sync").click();
  });

  await test.step("3. a worker syncs it", async () => {
    await expect(operator.getByText("Changes to payments are waiting for approval")).toBeVisible();
    await operator.getByRole("link", { name: "Syncs" }).click();
    await operator.getByRole("link", { name: "Sent for review" }).click();
    await expect(dialog.getByRole("listitem")).toContainText("logo.png");
    await operator.keyboard.press("Escape");
  });

  async function review() {
    await colleague.goto("/w/main/approvals");
    await colleague.getByRole("link", { name: "payments Sync of commit" }).click();
  }

  async function syncForReview() {
    await operator.goto("/w/main/sources/payments/releases");
    await button(operator, "Sync now").click();
    await expect(operator.getByRole("link", { name: "Review changes" })).toBeVisible();
    await review();
  }

  await test.step("4. a second person rejects and approves", async () => {
    await operator.getByRole("link", { name: "Review changes" }).click();
    await expect(operator.getByText("a second person must approve it: ask Example Curator")).toBeVisible();
    await expect(button(operator, "Approve and publish")).toBeDisabled();
    await review();
    await button(colleague, "Approve and publish").click();
    await expect(colleague.getByRole("heading", { name: "Release 1 of payments" })).toBeVisible();

    repository.commit({ "docs/refunds.md": refunds(9000) });
    await syncForReview();
    await button(colleague, "Reject").click();
    await expect(field(colleague, "Comment")).toHaveAccessibleDescription(/Say why/);
    await fill(colleague, { Comment: "That cannot be right" });
    await button(colleague, "Reject").click();
    await expect(colleague.getByText("Rejected by")).toBeVisible();

    repository.commit({
      "docs/refunds.md": refunds(90),
      "docs/old.md": null,
      "docs/new.md": "# New\n\nWallets.\n",
    });
    await syncForReview();
    await expect(colleague.getByText("1 added, 1 changed, 1 removed")).toBeVisible();
    await expect(colleague.locator(".bg-removed-word, .bg-added-word")).toHaveText(["30", "90"]);
    await fill(colleague, { Comment: "Matches the policy" });
    await button(colleague, "Approve and publish").click();
    await expect(colleague.getByRole("heading", { name: "Release 2 of payments" })).toBeVisible();
  });

  await test.step("5. create a key", async () => {
    await goTo(operator, "Keys");
    await button(operator, "Create key").click();
    await fill(operator, { Name: "Coding agent" });
    await button(dialog, "Add payments").click();
    await button(dialog, "Create key").click();
    key = await dialog.getByRole("group", { name: "API key" }).innerText();
    await expect(dialog.getByRole("tab")).toHaveText([
      "Claude Code",
      "Cursor",
      "VS Code",
      "Windsurf",
      "Gemini CLI",
      "Codex",
    ]);
    await expect(dialog.getByRole("group", { name: "Configuration" })).toContainText(`${instance.url}/mcp`);
    await expect(dialog.getByRole("status")).toContainText("Waiting");
  });

  await test.step("6. the agent searches, over HTTP and stdio", async () => {
    for (const way of ["HTTP, 2026", "stdio, 2025"]) {
      const agent = await clients[way](instance.url, key);
      const call = async (name, args) => (await agent.callTool({ name, arguments: args })).structuredContent;
      expect((await call("list_sources", {})).sources).toMatchObject([
        { source: "payments", owner: "payments" },
      ]);
      const { results } = await call("search_docs", { query: "create a refund" });
      expect(results).toMatchObject([
        { source: "payments", path: "refunds.md", release: 2, status: "current" },
      ]);
      expect((await call("read_doc", { source: "payments", path: "refunds.md" })).text).toBe(refunds(90));
      await agent.close();
      await colleague.goto(results[0].url);
      await expect(colleague.getByRole("article")).toContainText("within 90 days");
    }
    await expect(dialog.getByRole("status")).toContainText("Connected");
    await button(dialog, "Done").click();
    await operator.reload();
    expect(await operator.content()).not.toContain(key);
  });

  await test.step("7. it all shows in Audit and Usage", async () => {
    await goTo(operator, "Usage");
    await expect(operator.getByRole("row", { name: "Coding agent" }).getByRole("cell").nth(1)).toHaveText(
      "6",
    );
    await operator.getByRole("link", { name: "By source" }).click();
    await operator
      .getByRole("table", { name: "Calls by source" })
      .getByRole("link", { name: "payments" })
      .click();
    await expect(operator).toHaveURL(/only=payments/);
    await operator.getByRole("link", { name: "Open these events" }).click();
    await expect(operator.getByRole("link", { name: "read_doc" })).toHaveCount(2);
    await expect(operator.getByRole("link", { name: "list_sources" })).toHaveCount(0);
    await goTo(operator, "Audit");
    for (const action of [
      "invitation.accept",
      "source.add",
      "proposal.reject",
      "proposal.approve",
      "key.create",
      "document.read",
    ]) {
      await expect(operator.getByRole("link", { name: action }).first()).toBeVisible();
    }
    await field(operator, "Kind").selectOption("tool");
    await expect(operator.getByRole("row")).toHaveCount(7);
    await operator.getByRole("link", { name: "search_docs" }).first().click();
    await expect(dialog).toContainText("create a refund");
    await expect(dialog.getByRole("list", { name: "Documents served" })).toContainText("refunds.md");
  });

  await test.step("roll back in one click", async () => {
    await operator.goto("/w/main/sources/payments/releases");
    await expect(operator.getByRole("row", { name: "Release 2" })).toContainText("Example Curator");
    await button(operator, "Roll back to this: release 1").click();
    await expect(operator.getByRole("row", { name: "Release 3" })).toContainText("Live");
    expect(await served()).toBe(refunds(30));
    await syncForReview();
    await expect(colleague.getByText("may undo that rollback")).toBeVisible();
  });

  await test.step("loosening access waits for approval", async () => {
    await operator.goto("/w/main/sources/payments/settings");
    await button(operator, "Add confidential-readers").click();
    await expect(operator.getByText("readers: payments, reviewers, confidential-readers")).toBeVisible();
    await button(operator.getByRole("region", { name: "Rules", exact: true }), "Save").click();
    await expect(operator.getByText("Sent to Approvals")).toBeVisible();
    await goTo(operator, "Approvals");
    await operator.getByRole("link", { name: "Let more people read payments" }).click();
    await button(operator, "Approve").click();
    await expect(operator.getByText("Example Operator (the only approver)")).toBeVisible();
  });

  await test.step("revoke the key", async () => {
    await goTo(operator, "Keys");
    await operator.getByRole("link", { name: "Coding agent" }).click();
    await button(operator, "Revoke").click();
    await button(operator, "Revoke key").click();
    await expect(operator.getByText("Revoked Coding agent.")).toBeVisible();
    expect(await instance.tool(key, "list_sources", {})).toMatchObject({
      status: 401,
      body: { code: "invalid_key" },
    });
  });

  expect(problems).toEqual([]);
});
