import { generateKeyPairSync } from "node:crypto";
import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { beforeAll, describe, expect, it } from "vitest";
import { refusal } from "@/lib/runtime/testing/scenario";
import { digestOf, hashOfEvent } from "../event-record";
import { exportLines, exportText, note, sealedWorkspace, verifyLines } from "../testing/trail";
import { verifyExport } from "./verify-export";

let workspace, lines;
beforeAll(async () => {
  workspace = await sealedWorkspace();
  lines = await exportLines(workspace.operator);
});

const faultsOf = async (changed) => {
  const { valid, faults } = await verifyLines(changed);
  expect(valid).toBe(false);
  return faults;
};
const edited = (at, edit) => lines.with(at, JSON.stringify(edit(JSON.parse(lines[at]))));
const rehashed = (event) => {
  const digested = { ...event, digest: digestOf(event) };
  return { ...digested, hash: hashOfEvent(workspace.workspaceId, digested) };
};
const places = Array.from({ length: 13 }, (_, index) => index + 1);
const idAt = (place) => JSON.parse(lines[place]).id;

describe("verifying an export", () => {
  it("accepts it as it is, ending with the export's own event, and laid out anew", async () => {
    expect(JSON.parse(lines.at(-1))).toMatchObject({ kind: "export", source: "rest/audit.export", seq: 13 });
    const relaid = lines.map((line) =>
      JSON.stringify(Object.fromEntries(Object.entries(JSON.parse(line)).reverse())),
    );
    for (const each of [lines, ["", ...relaid, " "]])
      expect(await verifyLines(each)).toMatchObject({ valid: true, events: 13 });
  });

  it("names the event when any one field is changed or added", async () => {
    for (const field of [...Object.keys(JSON.parse(lines[6])), "extra"]) {
      const [first] = await faultsOf(
        edited(6, (event) => ({ ...event, [field]: field === "seq" ? 60 : "7777" })),
      );
      expect(first, field).toMatchObject({ kind: "changed", line: 7 });
    }
  });

  it("names a line that has a key twice", async () => {
    for (const twice of [
      lines[6].replace("{", '{"actor_name":"Another",'),
      lines[6].replace("{", '{"seq":1,'),
    ])
      expect(await faultsOf(lines.with(6, twice))).toMatchObject([{ kind: "changed", line: 7 }]);
  });

  it("names an event that was changed and hashed anew, or stripped of its details", async () => {
    const renamed = edited(6, (event) => rehashed({ ...event, actor_name: "Someone else" }));
    expect(await faultsOf(renamed)).toMatchObject([{ kind: "changed", event: idAt(6) }]);
    const stripped = edited(6, (event) => ({ ...event, details: null, salt: null }));
    expect(await faultsOf(stripped)).toMatchObject([{ kind: "changed", event: idAt(6) }]);
  });

  it.each(places)("names a removal, an insertion and a move at place %i", async (at) => {
    expect(await faultsOf(lines.toSpliced(at, 1))).toMatchObject([
      { kind: at === 13 ? "cut_off" : "removed", seq: at },
    ]);

    const real = JSON.parse(lines[at]);
    const forged = JSON.stringify(
      rehashed({ ...real, id: "7777", seq: at + 1, prev: real.hash, checkpoint: undefined }),
    );
    expect(await faultsOf(lines.toSpliced(at + 1, 0, forged))).toMatchObject([
      { kind: "inserted", event: "7777" },
    ]);
    for (const copied of places)
      expect(
        (await faultsOf(lines.toSpliced(at + 1, 0, lines[copied])))[0],
        `a copy of ${copied}`,
      ).toMatchObject({ kind: "inserted", event: idAt(copied) });

    for (const to of places.filter((place) => place !== at)) {
      const moved = lines.toSpliced(at, 1).toSpliced(to, 0, lines[at]);
      expect(await faultsOf(moved), `to ${to}`).toMatchObject([
        { kind: "reordered", line: Math.min(at, to) + 1 },
      ]);
      const swapped = lines.with(at, lines[to]).with(to, lines[at]);
      expect((await faultsOf(swapped))[0], `with ${to}`).toMatchObject({
        kind: "reordered",
        line: Math.min(at, to) + 1,
      });
    }
  });

  it("accepts no other sequence of its lines, and always says why", async () => {
    const sequences = fc.oneof(
      fc.array(fc.constantFrom(...places), { maxLength: 16 }),
      fc.shuffledSubarray(places),
    );
    const property = fc.asyncProperty(sequences, async (order) => {
      fc.pre(String(order) !== String(places));
      expect(await faultsOf([lines[0], ...order.map((place) => lines[place])])).not.toEqual([]);
    });
    await fc.assert(property, { seed: 1, numRuns: 300 });
  });

  it("notices an end that was cut off, at a checkpoint or in a line, and an old export beside a newer checkpoint", async () => {
    expect(await faultsOf(lines.slice(0, 9))).toMatchObject([{ kind: "cut_off", seq: 9 }]);
    expect(await faultsOf([...lines.slice(0, 9), lines[9].slice(0, 50)])).toMatchObject([
      { kind: "changed", line: 10 },
      { kind: "cut_off" },
    ]);
    const { checkpoint } = JSON.parse((await exportLines(workspace.operator)).at(-1));
    expect((await verifyLines(lines, checkpoint)).faults).toMatchObject([{ kind: "cut_off", seq: 14 }]);
  });

  it("says why it cannot verify another file", async () => {
    const why = async (given) => (await refusal(verifyLines(given))).message;
    expect(await why([])).toBe("It is empty.");
    expect(await why(lines.slice(1))).toContain("first line was removed");
    expect(await why(edited(0, (header) => ({ ...header, reached: [] })))).toContain(
      "first line was changed",
    );
    expect(await why((await exportText(workspace.operator, {}, "csv")).split("\n"))).toContain(
      "CSV cannot be verified",
    );
    expect(await why(await exportLines(workspace.operator, { kind: "tool" }))).toContain("a selection");
    expect((await refusal(verifyExport(lines, generateKeyPairSync("ed25519").publicKey))).message).toContain(
      "another key",
    );
  });
});

describe("an export", () => {
  it("hides from an admin what was asked, and still verifies", async () => {
    await note(workspace.operator, "x", { outcome: "invalid", reason: 'No document "question".' });
    const admin = await workspace.person("admin");
    const own = await exportLines(admin);
    expect(own.join("") + (await exportText(admin, {}, "csv"))).not.toContain("question");
    const asked = (await workspace.events({ kind: "tool" })).length;
    expect(await verifyLines(own)).toMatchObject({ valid: true, hidden: asked });
  });

  it("keeps formulas and markup as text", async () => {
    const names = ["=cmd()", "+1", "-1", "@SUM(A1)", "<script>alert(1)</script>", 'a","=b'];
    for (const name of names)
      await note(await workspace.key({ name }), name, { reason: ` ${name}`, action: "hostile" });
    const rows = parse(await exportText(workspace.operator, { action: "hostile" }, "csv"), {
      columns: true,
      bom: true,
    });
    expect(rows.map(({ actor_name }) => actor_name)).toEqual([
      "'=cmd()",
      "'+1",
      "'-1",
      "'@SUM(A1)",
      ...names.slice(4),
    ]);
    expect(rows.flatMap(Object.values).filter((cell) => /^\s*[=+\-@]/.test(cell))).toEqual([]);

    const selected = (await exportLines(workspace.operator, { action: "hostile" })).slice(1);
    expect(selected.join("")).not.toContain("<");
    expect(selected.map((line) => JSON.parse(line).details.arguments.query)).toEqual(names);
  });
});
