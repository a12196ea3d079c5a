import { describe, expect, it } from "vitest";
import { startReading } from "./testing/pull-store";
import { forgeKinds } from "./types";

const at = (hour) => new Date(Date.UTC(2025, 2, 1, hour));
const by = (reviewer, state = "approved", hour = 10) => ({ reviewer, state, at: at(hour) });

/** The pull is Ada's, and was merged at noon. */
async function reviewsOf(kind, reviews, fields = {}) {
  const { read, pulls } = await startReading(kind, [{ number: 1, mergedAt: at(12), reviews, ...fields }]);
  await read();
  return pulls.get(1)?.reviews ?? [];
}

async function approversOf(kind, reviews, fields = {}) {
  const judged = await reviewsOf(kind, reviews, fields);
  return judged.filter((review) => review.counts).map((review) => review.reviewer);
}

describe.each(forgeKinds)("%s", (kind) => {
  it.each([
    ["an approval", [by("grace")], ["grace"]],
    ["an approval in the second of the merge", [by("grace", "approved", 12)], ["grace"]],
    ["an approval followed by a comment", [by("grace"), by("grace", "commented", 11)], ["grace"]],
    ["an approval followed by a draft", [by("grace"), by("grace", "pending", 11)], ["grace"]],
    [
      "an approval after a request for changes",
      [by("grace", "changes_requested", 9), by("grace")],
      ["grace"],
    ],
    ["an approval that another objects to", [by("grace"), by("alan", "changes_requested", 11)], ["grace"]],
    ["two approvals by one person once", [by("grace", "approved", 9), by("grace")], ["grace"]],
    ["an approval by a deleted account", [by(null)], ["ghost"]],
    ["a person whose name ends in bot", [by("talbot")], ["talbot"]],
  ])("counts %s", async (_, reviews, approvers) => {
    expect(await approversOf(kind, reviews)).toEqual(approvers);
  });

  it.each([
    ["no review", []],
    ["a comment", [by("grace", "commented")]],
    ["a draft", [by("grace", "pending")]],
    ["a dismissed approval", [by("grace", "approved", 9), by("grace", "dismissed")]],
    ["an approval followed by a request for changes", [by("grace"), by("grace", "changes_requested", 11)]],
    ["an approval after the merge", [by("grace", "approved", 13)]],
    ["the author's approval", [by("ada")]],
    ["an app's approval", [by("renovate[bot]")]],
  ])("does not count %s", async (_, reviews) => {
    expect(await approversOf(kind, reviews)).toEqual([]);
  });

  it("counts an approval of a deleted author's pull", async () => {
    expect(await approversOf(kind, [by("grace")], { author: null })).toEqual(["grace"]);
  });

  it("gives reviews oldest first", async () => {
    const reviews = await reviewsOf(kind, [by("grace"), by("alan", "approved", 9)]);
    expect(reviews.map((review) => review.reviewer)).toEqual(["alan", "grace"]);
  });
});

describe("GitHub", () => {
  it("lists every review but drafts", async () => {
    const states = ["commented", "dismissed", "changes_requested", "approved"];
    const given = [...states, "pending"].map((state) => by("grace", state));
    expect((await reviewsOf("github", given)).map((review) => review.state)).toEqual(states);
  });

  it("counts an approval that was withdrawn only after the merge", async () => {
    expect(await approversOf("github", [by("grace"), by("grace", "changes_requested", 13)])).toEqual([
      "grace",
    ]);
  });

  it("knows a bot by its type", async () => {
    expect(await approversOf("github", [{ ...by("Copilot"), isBot: true }])).toEqual([]);
  });

  it.each([null, "ghost"])("takes a deleted approver and author (%s) for two people", async (author) => {
    expect(await approversOf("github", [by(author)], { author })).toEqual(["ghost"]);
  });
});

describe("GitLab", () => {
  it.each([
    "project_7_bot",
    "project_7_bot2",
    "project_7_bot_4ffca2",
    "group_12_bot_9d",
    "service_account_6018",
  ])("knows the bot %s by its name", async (name) => {
    expect(await reviewsOf("gitlab", [by(name)])).toMatchObject([{ reviewer: name, counts: false }]);
  });

  it("counts an approval that has no time", async () => {
    expect(await reviewsOf("gitlab", [{ reviewer: "grace", at: null }])).toEqual([
      { reviewer: "grace", state: "approved", at: null, counts: true },
    ]);
  });

  it("does not count a deleted approver who may be the deleted author", async () => {
    expect(await approversOf("gitlab", [by(null)], { author: null })).toEqual([]);
  });
});
