import { rmSync } from "node:fs";
import path from "node:path";
import { describe, expect, it } from "vitest";
import { db, transaction } from "@/lib/platform/db";
import { settings } from "@/lib/platform/settings";
import { finders } from "@/lib/runtime/catalog";
import { codeOf, runJobs, scenario } from "@/lib/runtime/testing/scenario";
import { digestOf, hashOfEvent } from "../event-record";
import { recordEvent } from "../record-event";
import { exportLines, note, sealedWorkspace, tamper, verifyLines } from "../testing/trail";
import { describeIntegrity } from "./integrity";
import { readChain } from "./read-chain";
import { sealBatch, sealEverything } from "./seal-events";
import { verifyChain } from "./verify-chain";

const firstFault = async ({ workspaceId }, options) => {
  const { valid, faults } = await verifyChain(workspaceId, options);
  expect(valid).toBe(false);
  return faults[0];
};
const links = ({ workspaceId }) => `"EventLink" WHERE "workspaceId" = '${workspaceId}'`;
const relink = ({ workspaceId }, set, seq) =>
  `UPDATE "EventLink" SET ${set} WHERE "workspaceId" = '${workspaceId}' AND seq = ${seq}`;
const copyOf = (id) =>
  `INSERT INTO "Event" SELECT (jsonb_populate_record(e, jsonb_build_object('id', nextval('"Event_id_seq"')))).* FROM "Event" e WHERE id = ${id}`;
const newestId = async ({ events }) => String((await events()).at(-1).id);
const cutAfter = (workspace, seq) =>
  tamper(
    `DELETE FROM "Event" WHERE id IN (SELECT "eventId" FROM ${links(workspace)} AND seq > ${seq})`,
    `DELETE FROM ${links(workspace)} AND seq > ${seq}`,
  );

describe("sealing", () => {
  it("makes a chain that verifies, whatever text and numbers its events hold", async () => {
    const workspace = await sealedWorkspace();
    const odd = {
      10: 1e21,
      2: -0,
      b: 0.1 + 0.2,
      "": [undefined, new Date(0)],
      nul: "\0 \ud800 😀 \u2028",
      ...JSON.parse('{"__proto__":1}'),
    };
    await note(workspace.operator, "x", {
      details: odd,
      reason: "😀".repeat(3000),
      action: `${"a".repeat(99)}😀`,
    });
    await note(workspace.operator, `${"a".repeat(299)}😀`, { target: { type: "key", id: "", name: "" } });
    expect(await verifyChain(workspace.workspaceId)).toMatchObject({ valid: true, events: 14, faults: [] });
    expect(await verifyLines(await exportLines(workspace.operator))).toMatchObject({
      valid: true,
      events: 15,
    });
  });

  it("takes an event whose transaction commits after a later one was sealed, once", async () => {
    const { workspaceId, operator, events } = await scenario();
    await transaction(async (tx) => {
      await recordEvent(await operator.caller(), { kind: "command", action: "slow", outcome: "allowed" }, tx);
      await note(operator, "quick");
      await sealEverything(workspaceId);
    });
    await Promise.all([sealBatch(workspaceId), sealBatch(workspaceId), sealBatch(workspaceId)]);
    expect(await verifyChain(workspaceId)).toMatchObject({ valid: true, events: (await events()).length });
  });

  it.each([
    `UPDATE "Event" SET action = 'x'`,
    `DELETE FROM "Event"`,
    `TRUNCATE "Event" CASCADE`,
    `UPDATE "EventLink" SET team = 'x'`,
    `DELETE FROM "EventLink"`,
    `TRUNCATE "EventLink"`,
  ])("leaves tables that refuse %s", async (statement) => {
    await expect(db().$executeRawUnsafe(statement)).rejects.toThrow("append-only");
  });
});

describe("verifying on the server names", () => {
  it.each([
    `"actorName" = 'Someone else'`,
    `outcome = 'denied'`,
    `at = at + interval '1 ms'`,
    `reason = 'Added'`,
    `address = NULL`,
    `repeats = 2`,
    `details = '{"arguments": {"query": "harmless"}}'`,
    `details = '{}', salt = NULL`,
    `details = '{"erased": {"type": "erasure", "signature": "AAAA"}}', salt = NULL`,
  ])("an event changed by %s", async (change) => {
    const workspace = await sealedWorkspace();
    await tamper(`UPDATE "Event" SET ${change} WHERE id = ${workspace.ids[6]}`);
    const { faults } = await verifyChain(workspace.workspaceId);
    expect(faults).toMatchObject([{ kind: "changed", seq: 6, event: workspace.ids[6] }]);
  });

  it("the first of a stretch that was hashed anew, though its checkpoints were dropped and the chain grew on", async () => {
    const workspace = await sealedWorkspace();
    await tamper(`UPDATE "Event" SET "actorName" = 'Someone else' WHERE id = ${workspace.ids[9]}`);
    const { value: events } = await readChain(db(), workspace.workspaceId, { after: 8 }).next();
    let prev = events[0].prev;
    for (const event of events) {
      const hash = hashOfEvent(workspace.workspaceId, { ...event, prev, digest: digestOf(event) });
      await tamper(
        relink(workspace, `prev = '\\x${prev}', hash = '\\x${hash}', checkpoint = NULL`, event.seq),
      );
      prev = hash;
    }
    rmSync(path.join(settings().home, "checkpoints", workspace.workspaceId), { recursive: true });
    await note(workspace.operator, "later");
    expect(await firstFault(workspace)).toMatchObject({ kind: "changed", seq: 9 });
  });

  it("a deleted event, with or without its link", async () => {
    const workspace = await sealedWorkspace();
    await tamper(`DELETE FROM "Event" WHERE id = ${workspace.ids[6]}`);
    expect(await firstFault(workspace)).toMatchObject({ kind: "removed", seq: 6, event: workspace.ids[6] });
    await tamper(`DELETE FROM ${links(workspace)} AND seq = 6`);
    expect(await firstFault(workspace)).toMatchObject({
      kind: "removed",
      message: `Number 6 in the chain was removed, between events ${workspace.ids[5]} and ${workspace.ids[7]}.`,
    });
  });

  it("a start that was deleted under a forged record of pruning", async () => {
    const workspace = await sealedWorkspace();
    const { checkpoint } = await db().eventLink.findUnique({ where: { eventId: BigInt(workspace.ids[4]) } });
    await tamper(
      `DELETE FROM "Event" WHERE id IN (${workspace.ids.slice(1, 5)})`,
      `DELETE FROM ${links(workspace)} AND seq <= 4`,
    );
    await db().chain.create({
      data: { workspaceId: workspace.workspaceId, base: { ...checkpoint, type: "base" } },
    });
    expect(await firstFault(workspace)).toMatchObject({ kind: "removed", seq: 1 });
  });

  it.each([
    ["beside the chain", []],
    [
      "for the sealer to take",
      [`INSERT INTO "UnsealedEvent" SELECT "workspaceId", id FROM "Event" ORDER BY id DESC LIMIT 1`],
    ],
  ])("a copy of a real event, inserted %s", async (_where, more) => {
    const workspace = await sealedWorkspace();
    await tamper(copyOf(workspace.ids[6]), ...more);
    expect(await firstFault(workspace)).toMatchObject({ kind: "inserted", event: await newestId(workspace) });
  });

  it("an event inserted into the middle, with a link of its own", async () => {
    const workspace = await sealedWorkspace();
    await tamper(copyOf(workspace.ids[6]));
    const id = await newestId(workspace);
    await tamper(
      ...[12, 11, 10, 9, 8, 7].map((seq) => relink(workspace, "seq = seq + 1", seq)),
      `INSERT INTO "EventLink" SELECT (jsonb_populate_record(l, jsonb_build_object('seq', 7, 'eventId', ${id}, 'prev', hash, 'hash', sha256('x')))).*
        FROM "EventLink" l WHERE "eventId" = ${workspace.ids[6]}`,
    );
    expect(await firstFault(workspace)).toMatchObject({ kind: "inserted", seq: 7, event: id });
  });

  it("an event that was changed before it was sealed, which then counts as no use and stops no sealing", async () => {
    const workspace = await sealedWorkspace();
    await note(workspace.operator, "secret plans");
    const id = await newestId(workspace);
    await tamper(`UPDATE "Event" SET details = '{"documents": 7}' WHERE id = ${id}`);
    await note(workspace.operator, "next");
    expect(await verifyChain(workspace.workspaceId)).toMatchObject({
      events: 14,
      faults: [{ kind: "inserted", event: id }],
    });
  });

  it("two links that changed places", async () => {
    const workspace = await sealedWorkspace();
    await tamper(
      relink(workspace, "seq = 100", 6),
      relink(workspace, "seq = 6", 7),
      relink(workspace, "seq = 7", 100),
    );
    const { faults } = await verifyChain(workspace.workspaceId);
    expect(faults).toMatchObject([{ kind: "reordered", seq: 6, event: workspace.ids[7] }]);
  });

  it("two events that changed ids", async () => {
    const workspace = await sealedWorkspace();
    const [a, b] = [workspace.ids[6], workspace.ids[10]];
    const move = (from, to) => `UPDATE "Event" SET id = ${to} WHERE id = ${from}`;
    await tamper(move(a, 0), move(b, a), move(0, b));
    expect(await firstFault(workspace)).toMatchObject({ kind: "reordered", seq: 6, event: a });
  });

  it("an end that was cut off at a checkpoint, also once the chain has grown past it again", async () => {
    const workspace = await sealedWorkspace();
    await cutAfter(workspace, 8);
    expect(await firstFault(workspace)).toMatchObject({ kind: "cut_off", seq: 9 });
    for (let count = 0; count < 6; count++) await note(workspace.operator, "later");
    expect(await firstFault(workspace)).toMatchObject({ kind: "cut_off", seq: 12 });
    expect((await verifyLines(await exportLines(workspace.operator))).faults).toMatchObject([
      { kind: "cut_off" },
    ]);
  });

  it("a cut-off end against a checkpoint that was kept elsewhere, when the home's is gone too", async () => {
    const workspace = await sealedWorkspace();
    const { checkpoint } = await describeIntegrity(await workspace.operator.principal());
    await cutAfter(workspace, 8);
    rmSync(path.join(settings().home, "checkpoints", workspace.workspaceId), { recursive: true });
    expect((await verifyChain(workspace.workspaceId)).valid).toBe(true);
    expect(await firstFault(workspace, { checkpoints: [checkpoint] })).toMatchObject({ kind: "cut_off" });
    expect(
      await codeOf(workspace.operator.run("verifyTrail", { checkpoint: { ...checkpoint, seq: 1 } })),
    ).toBe("invalid_input");
  });
});

it("keeps the last verification, signed, and makes a failed one the first finding", async () => {
  const workspace = await sealedWorkspace();
  const security = await workspace.person("security");
  const state = async () => describeIntegrity(await security.principal());
  await security.run("verifyTrail");
  expect(await state()).toMatchObject({ verifying: true, verification: null });
  await runJobs();
  expect(await state()).toMatchObject({ verifying: false, verification: { valid: true } });

  await tamper(`DELETE FROM "Event" WHERE id = ${workspace.ids[6]}`);
  await security.run("verifyTrail");
  await runJobs();
  expect(await finders[0](await security.principal())).toMatchObject([
    { severity: "error", detail: expect.stringContaining("was removed") },
  ]);
  await db().$executeRaw`UPDATE "Chain" SET verification = verification || '{"valid": true, "faults": []}'`;
  expect((await state()).verification).toBeNull();
});
