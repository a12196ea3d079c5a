import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, it } from "vitest";
import { listEvents } from "@/lib/audit/list-events";
import { tamper } from "@/lib/audit/testing/trail";
import { db } from "@/lib/platform/db";
import { refusal, runJobs, scenario } from "@/lib/runtime/testing/scenario";
import { viewDocument } from "@/lib/sources/documents/view-document";
import { listChanges } from "@/lib/sources/proposals/list-changes";
import { callTool } from "@/lib/tools/call-tool";
import { describeMoment } from "./moment";
import { recallDocument } from "./recall";
import { replayCall } from "./replay";

const long = `# Retries 😀\n\nBack off.\n\n\`\`\`js\n${"retry(call);\n".repeat(80)}\`\`\`\n`;

async function called(workspace, key, tool, args) {
  const answer = await callTool(tool, await key.caller(), args).catch(() => null);
  const [{ id }] = (await listEvents(await workspace.operator.principal(), { kind: "tool" })).events;
  return {
    ...answer,
    id,
    replay: async (viewer = workspace.operator) => replayCall(await viewer.caller(), id),
  };
}

describe("a replay", () => {
  it("gives exactly what the agent got, and its rights then, after documents and rights have changed", async () => {
    const workspace = await scenario();
    const source = await workspace.source({ "a.md": long, "copy.md": long, "b.md": "Retries are capped." });
    const key = await workspace.key({ groups: ["payments"], sources: ["docs"] });
    const first = await called(workspace, key, "read_doc", { source: "docs", path: "a.md", max_tokens: 60 });
    const calls = [
      first,
      await called(workspace, key, "read_doc", {
        source: "docs",
        path: "a.md",
        cursor: first.output.next_cursor,
      }),
      await called(workspace, key, "search_docs", { query: "retry retries", max_tokens: 260 }),
      await called(workspace, key, "search_docs", { query: "nothing" }),
      await called(workspace, key, "list_sources", {}),
    ];
    expect(calls[2].output.notice).toContain("Cut to fit");
    await source.sync({ "a.md": "Rewritten", "b.md": null });
    await workspace.operator.run("updateKey", { id: key.id, groups: [] });
    await workspace.operator.run("deleteGroup", { group: "payments" });

    for (const { output, text, replay } of calls) {
      const replayed = await replay();
      expect(replayed).toMatchObject({
        state: "matches",
        intact: true,
        text,
        permissions: { scopes: ["doc:read"], groups: ["payments"], limited_to: ["docs"] },
      });
      expect(JSON.stringify(replayed.output)).toBe(JSON.stringify(output));
    }
  });

  it("checks the hash but withholds what the viewer may not read, and is itself on record", async () => {
    const workspace = await scenario();
    const [key, security] = [await workspace.key({ groups: ["hr"] }), await workspace.person("security")];
    await workspace.source({
      "open.md": "# Bands\n\nOf music.",
      "pay.md": "---\nreaders: [hr]\n---\n# Salary bands\n\nA million.",
    });
    const replayed = await (await called(workspace, key, "search_docs", { query: "bands" })).replay(security);
    expect(replayed).toMatchObject({ state: "matches", text: expect.stringContaining("Of music") });
    expect(replayed.documents.filter(({ withheld }) => withheld)).toMatchObject([{ path: "pay.md" }]);
    expect(JSON.stringify(replayed)).not.toMatch(/Salary|million/);
    expect(await workspace.events({ action: "audit.replay" })).toMatchObject([{ actorId: security.id }]);

    const denied = await called(workspace, await workspace.key(), "read_doc", {
      source: "docs",
      path: "pay.md",
    });
    expect(await denied.replay()).toMatchObject({
      state: "refused",
      notice: "The agent was told that this does not exist.",
    });
  });

  it("says so when a text or the event was altered, and shows nothing of a withdrawn or purged document", async () => {
    const workspace = await scenario();
    await workspace.source({ "a.md": "# Leak\n\nThe real text.", "b.md": "Other" });
    const [leak, other] = [
      await called(workspace, workspace.operator, "read_doc", { source: "docs", path: "a.md" }),
      await called(workspace, workspace.operator, "read_doc", { source: "docs", path: "b.md" }),
    ];
    await db().revision.updateMany({ where: { text: "Other" }, data: { text: "Forged" } });
    expect(await other.replay()).toMatchObject({ state: "differs", output: null });
    await tamper(`UPDATE "Event" SET "actorName" = 'x' WHERE id = ${other.id}`);
    expect((await other.replay()).intact).toBe(false);

    await workspace.operator.run("withdrawDocument", { source: "docs", path: "a.md", reason: "Secret" });
    expect(JSON.stringify(await leak.replay())).not.toMatch(/Leak|real text/);
    await workspace.operator.run("purgeDocument", { source: "docs", path: "a.md" });
    await runJobs();
    expect((await leak.replay()).state).toBe("gone");
    expect(await db().answer.count({ where: { eventId: BigInt(leak.id) } })).toBe(0);
  });
});

it("knows for each past moment the live releases, and exactly what a key could then read", async () => {
  const workspace = await scenario();
  const { operator } = workspace;
  const source = await workspace.source({
    "a.md": "A",
    "ops/b.md": "B",
    "c.md": "---\nsensitivity: restricted\n---\nC",
  });
  const owner = await workspace.person("member", ["ops"]);
  const key = await workspace.key({ groups: ["ops"] }, owner);
  const paths = ["a.md", "c.md", "d.md", "ops/b.md"];
  const changes = [
    () => operator.run("setPathRules", { source: "docs", rules: [{ path: "ops", readers: ["ops"] }] }),
    () => source.sync({ "d.md": "D" }),
    () => operator.run("clearLabel", { label: "restricted", groups: ["ops"] }),
    () => operator.run("updateMember", { id: owner.id, role: "member", teams: [] }),
    () => operator.run("createGrant", { member: owner.id, group: "ops", ends: "1h", reason: "Incident" }),
    () => source.sync({ "a.md": null }),
    () => operator.run("updateKey", { id: key.id, paths: ["ops"] }),
    () => operator.run("updateSource", { source: "docs", readers: ["hr"] }),
    () => operator.run("updateSource", { source: "docs", readers: [] }),
    () => operator.run("revokeKey", { id: key.id }),
  ];
  const past = [];
  for (const change of changes) {
    await change();
    const readable = [];
    for (const path of paths)
      await key.read("docs", path).then(
        () => readable.push(path),
        () => undefined,
      );
    past.push({ at: new Date(), readable });
    await sleep(2);
  }
  expect(new Set(past.map(({ readable }) => String(readable))).size).toBeGreaterThan(6);

  const moment = async (at) => describeMoment(await operator.caller(), { at, key: key.id, source: "docs" });
  const releases = [];
  for (const { at, readable } of past) {
    const [version] = (await moment(at)).versions;
    expect([version.paths ?? [], version.readable]).toEqual([readable, readable.length]);
    releases.push(version.release);
  }
  expect(releases).toEqual([1, 2, 2, 2, 2, 3, 3, 3, 3, 3]);
  expect((await moment(new Date())).key.obstacle).toBe("The key was revoked.");

  await operator.run("deleteSource", { source: "docs" });
  expect((await moment(past[1].at)).versions).toMatchObject([
    { source: "docs", release: 2, deleted: true, documents: null },
  ]);
  const stranger = await (await scenario()).key();
  expect(
    (await refusal(describeMoment(await operator.caller(), { at: new Date(), key: stranger.id }))).code,
  ).toBe("key_not_found");
});

it("recalls the keys, people and runs that received a revision, after a rollback and after a purge", async () => {
  const workspace = await scenario();
  const { operator } = workspace;
  const source = await workspace.source({ "a.md": "Timeout five", "b.md": "Other" });
  const [early, late, asker] = [
    await workspace.key({ name: "early" }),
    await workspace.key({ name: "late", team: "payments" }),
    await workspace.key({ name: "asker", paths: ["b.md"] }),
  ];
  const person = await workspace.person("member");
  await early.read("docs", "a.md");
  await source.sync({ "a.md": "Timeout fifty" });
  await late.find("timeout");
  await late.read("docs", "a.md");
  await refusal(asker.read("docs", "a.md"));
  await viewDocument(await person.caller(), { source: "docs", path: "a.md" });
  await operator.run("rollBack", { source: "docs", release: 1 });

  const recall = async (revision) =>
    recallDocument(await operator.caller(), { source: "docs", path: "a.md", revision, runs: 10 });
  const { revisions, recipients } = await recall();
  expect(revisions).toMatchObject([
    { release: 2, state: "rolled_back", times: 3 },
    { release: 1, state: "live", times: 1 },
  ]);
  expect(recipients).toHaveLength(3);
  const wrong = {
    recipients: [
      { name: "Example member", type: "person" },
      { name: "late", type: "key", owner: "payments", times: 2 },
    ],
    runs: [{ actor_name: "late", calls: 2 }],
  };
  expect(await recall(revisions[0].revision)).toMatchObject(wrong);
  await operator.run("withdrawDocument", { source: "docs", path: "a.md", reason: "Wrong" });
  await operator.run("purgeDocument", { source: "docs", path: "a.md" });
  expect(await recall(revisions[0].revision)).toMatchObject({
    ...wrong,
    revisions: [{ state: "purged" }, { state: "purged" }],
  });
});

it("counts a diff as a read, and says where a recall cannot know", async () => {
  const workspace = await scenario();
  const { operator } = workspace;
  await workspace.source({ "a.md": "Timeout five" });
  const recall = async (more) =>
    recallDocument(await operator.caller(), { source: "docs", path: "a.md", runs: 10, ...more });
  expect(await recall()).toMatchObject({ recipients: [], gaps: [] });
  expect((await refusal(recall({ path: "b.md" }))).message).toContain("knows docs:b.md");
  expect((await refusal(recall({ revision: "1" }))).message).toContain("no revision with that id");

  const { id: proposal } = await db().proposal.findFirstOrThrow({
    where: { version: { source: { workspaceId: workspace.workspaceId } } },
  });
  await listChanges(await (await workspace.person("admin")).caller(), proposal, 1);
  const { id } = await called(workspace, await workspace.key(), "read_doc", { source: "docs", path: "a.md" });
  await operator.run("eraseDetails", { id, reason: "A name" });
  expect(await recall()).toMatchObject({
    recipients: [{ name: "Example admin" }],
    gaps: [expect.stringContaining("1 event about docs were erased")],
  });
});
