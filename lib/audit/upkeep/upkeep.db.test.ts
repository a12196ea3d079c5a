import { afterEach, describe, expect, it, vi } from "vitest";
import { db } from "@/lib/platform/db";
import { passDays } from "@/lib/runtime/testing/clock";
import { codeOf, runJobs, scenario } from "@/lib/runtime/testing/scenario";
import { summarizeUsage } from "@/lib/usage/summarize-usage";
import { listWatchItems } from "@/lib/usage/watch/watch-list";
import { verifyChain } from "../chain/verify-chain";
import { listEvents } from "../list-events";
import { summarizeEvents } from "../summary/summarize-events";
import { exportLines, note, sealedWorkspace, tamper, verifyLines } from "../testing/trail";
import { pruneEvents } from "./prune-events";

afterEach(() => vi.useRealTimers());

const prune = ({ workspaceId }) => pruneEvents(workspaceId, new AbortController().signal);

async function agedWorkspace() {
  const workspace = await sealedWorkspace();
  passDays(45);
  await note(workspace.operator, "recent");
  await workspace.operator.run("setRetention", { days: 30 });
  return workspace;
}

describe("retention", () => {
  it("prunes on record, and leaves the chain verifiable and usage as it was", async () => {
    const workspace = await agedWorkspace();
    const viewer = await workspace.operator.principal();
    const usage = async () =>
      (await summarizeUsage(viewer, { days: 90, time_zone: "UTC", by: "key", limit: 5 })).groups;
    const before = await usage();
    expect(before).toMatchObject([{ calls: (await workspace.events({ kind: "tool" })).length }]);
    await runJobs();

    expect(await workspace.events()).toMatchObject([
      { action: "search_docs" },
      { action: "audit.retain" },
      { action: "audit.prune", reason: "Deleted 12 events older than 30 days." },
    ]);
    expect(await usage()).toEqual(before);
    expect((await summarizeEvents(viewer, {}, "UTC")).total).toBe(3);
    expect(await verifyChain(workspace.workspaceId)).toMatchObject({ valid: true, first_seq: 13, events: 3 });
    expect(await verifyLines(await exportLines(workspace.operator))).toMatchObject({
      valid: true,
      first_seq: 13,
    });
  });

  it("stops before a fault, and so never prunes an event that was made to look old", async () => {
    const workspace = await agedWorkspace();
    await tamper(`UPDATE "Event" SET at = '2020-01-01' WHERE id = ${workspace.ids[6]}`);
    await prune(workspace);
    expect(await verifyChain(workspace.workspaceId)).toMatchObject({
      first_seq: 5,
      faults: [{ kind: "changed", seq: 6 }],
    });
  });

  it("keeps 30 days whatever the database says, and all that a feed has yet to deliver", async () => {
    const young = await sealedWorkspace();
    await db().chain.create({ data: { workspaceId: young.workspaceId, retentionDays: -5 } });
    await prune(young);
    const fed = await agedWorkspace();
    await fed.operator.run("addFeed", { url: "http://127.0.0.1:9/", history: true });
    await prune(fed);
    for (const { workspaceId } of [young, fed]) expect((await verifyChain(workspaceId)).first_seq).toBe(1);
  });

  it("is shortened only with a second person", async () => {
    const { person } = await scenario();
    const [security, admin] = [await person("security"), await person("admin")];
    expect(await codeOf(security.run("setRetention", { days: 29 }))).toBe("invalid_input");
    const { request } = await security.run("setRetention", { days: 90 });
    await admin.run("approveRequest", { id: request });
    expect(await security.run("setRetention", { days: 365 })).toEqual({ retention_days: 365 });
    expect(await security.run("setRetention", { days: 364 })).toMatchObject({ held: true });
  });
});

it("erases an event's details from every place, on record, and the chain still verifies", async () => {
  const workspace = await scenario();
  const { operator, workspaceId } = workspace;
  await workspace.source({ "a.md": "Alpha" });
  await operator.find("patient zebulon");
  const [security, admin] = [await workspace.person("security"), await workspace.person("admin")];
  const found = async () => (await listEvents(await security.principal(), { q: "zebulon" })).events;
  const watched = async () => JSON.stringify(await listWatchItems(await security.principal()));
  const [{ id }] = await found();
  expect(await watched()).toContain("zebulon");

  const { request } = await security.run("eraseDetails", { id, reason: "A name" });
  await admin.run("approveRequest", { id: request });
  expect(await found()).toEqual([]);
  expect(await db().answer.count({ where: { eventId: BigInt(id) } })).toBe(0);
  const lines = await exportLines(operator);
  expect(lines.join("") + (await watched())).not.toContain("zebulon");
  expect(await workspace.events({ action: "audit.erase", outcome: "allowed" })).toMatchObject([
    { targetId: id, reason: "A name" },
  ]);
  for (const verdict of [await verifyChain(workspaceId), await verifyLines(lines)])
    expect(verdict).toMatchObject({ valid: true, erased: 1 });

  // The record of one erasure does not serve for another.
  const [other] = await workspace.events({ action: "source.add" });
  await tamper(
    `UPDATE "Event" SET salt = NULL, details = (SELECT details FROM "Event" WHERE id = ${id}) WHERE id = ${other.id}`,
  );
  expect((await verifyChain(workspaceId)).faults).toMatchObject([
    { kind: "changed", event: String(other.id) },
  ]);
});

it("leaves on the watch list what others asked too", async () => {
  const workspace = await scenario();
  const { operator } = workspace;
  for (let call = 0; call < 3; call++) await operator.find("zygote");
  const [{ id }] = (await listEvents(await operator.principal(), { q: "zygote" })).events;
  await operator.run("eraseDetails", { id, reason: "A name" });
  expect(await listWatchItems(await operator.principal())).toMatchObject([
    { detail: "In 30 days, 2 queries found nothing of use." },
  ]);
});
