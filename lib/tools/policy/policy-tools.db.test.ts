import { compactVerify, createLocalJWKSet } from "jose";
import jsonld from "jsonld";
import { beforeAll, describe, expect, it } from "vitest";
import { replayCall } from "@/lib/investigation/replay";
import { canonicalJson, sha256 } from "@/lib/platform/crypto";
import { verifyBundle } from "@/lib/policy/bundles/bundle-format";
import { publicKeys } from "@/lib/policy/bundles/bundle-keys";
import { summarizeGovernance } from "@/lib/policy/summary";
import { assembly, libraryFiles, policyScopes, statement, term } from "@/lib/policy/testing/records";
import { codeOf, refusal, scenario } from "@/lib/runtime/testing/scenario";

let workspace, agent, insider;
const codes = ({ statements }) => statements.map(({ code }) => code);

beforeAll(async () => {
  workspace = await scenario();
  await workspace.source(libraryFiles);
  await workspace.source(
    { "guide.md": "Mask personal data in logs.", "other.md": "The codename is secret." },
    { name: "guides" },
  );
  agent = await workspace.key({ scopes: [...policyScopes, "doc:read"] });
  insider = await workspace.key({ scopes: [...policyScopes, "doc:read"], groups: ["restricted-readers"] });
});

describe("statements", () => {
  it("are found by text, by code and by facet, with counts of what the caller may read", async () => {
    expect(codes(await agent.call("search_statements", { query: "storing personal data" }))[0]).toBe(
      "DATA-1",
    );
    expect(codes(await agent.call("search_statements", { query: "chg-1" }))[0]).toBe("CHG-1");
    const answer = await agent.call("search_statements", { domain: "Data", actor: "coding agent" });
    expect([codes(answer), answer.total]).toEqual([["DATA-1", "DATA-2", "OLD-1"], 3]);
    const counts = Object.values(answer.facets).map((facet) =>
      facet.map(({ value, count }) => `${value} ${count}`).join(", "),
    );
    expect(counts).toEqual([
      "data 3",
      "mandatory 2, recommended 1",
      "coding-agent 3",
      "established 2, trial 1",
    ]);
    expect((await insider.call("search_statements", {})).facets.domain).toContainEqual({
      value: "covert",
      count: 1,
    });
  });

  it("give their guidance, and a forbidden one answers as a missing one", async () => {
    expect(await agent.call("get_statement_guidance", { code: "data-1" })).toMatchObject({
      code: "DATA-1",
      rule: "Encrypt personal data at rest.",
      reason: "Disks get lost.",
      check: "npm run lint:data",
      required_actions: ["Declare it, then tell security"],
      controls: [{ framework: "base", code: "DP-1", title: "Encryption" }],
      assemblies: ["OPEN"],
      terms: ["personal-data"],
    });
    for (const code of ["SECRET-1", "NONE-1"])
      expect(await refusal(agent.call("get_statement_guidance", { code }))).toEqual({
        code: "record_not_found",
        message: `No statement "${code}" is open to you.`,
      });
    expect(await workspace.events({ action: "get_statement_guidance", outcome: "denied" })).toHaveLength(1);
  });

  it("are listed for an actor, whole across pages, or not at all if the list changes", async () => {
    const { source, key } = await scenario();
    const many = Array.from({ length: 70 }, (_, index) => [
      `${index}.md`,
      statement(`R-${index}`, "Long. ".repeat(100), { enforcement: index % 2 ? "advisory" : "mandatory" }),
    ]);
    const { sync } = await source(Object.fromEntries(many));
    const reader = await key({ scopes: ["statement:read"] });
    const list = (cursor) =>
      reader.call("list_applicable_policies_for_actor", { actor: "agent", limit: 200, cursor });
    const pages = [await list()];
    while (pages.at(-1).next_cursor) pages.push(await list(pages.at(-1).next_cursor));
    expect(pages.length).toBeGreaterThan(1);
    expect(pages.flatMap(codes)).toEqual(
      [0, 1].flatMap((odd) => many.flatMap((_, index) => (index % 2 === odd ? `R-${index}` : []))),
    );
    await sync({ "0.md": null });
    expect([await codeOf(list(pages[0].next_cursor)), await codeOf(list("nonsense"))]).toEqual([
      "document_changed",
      "invalid_cursor",
    ]);
  });

  it("apply to their actors or to everyone, unless they are retired", async () => {
    const listFor = (actor) => agent.call("list_applicable_policies_for_actor", { actor });
    expect(codes(await listFor("Coding_Agent"))).toEqual(["DATA-1", "DATA-2"]);
    expect(await listFor("robot")).toMatchObject({
      total: 1,
      notice: expect.stringContaining("coding-agent, developer"),
    });
  });
});

it("shows a control as a gap to whoever may not read its statement, and sums up what the caller may read", async () => {
  const gaps = async (key) =>
    (await key.call("search_controls", { gaps: true, framework: "base" })).controls.map(({ code }) => code);
  expect([await gaps(agent), await gaps(insider)]).toEqual([["DP-2"], []]);
  expect(await summarizeGovernance(await agent.principal())).toEqual({
    statements: 3,
    domains: { change: 1, data: 2 },
    enforcement: { mandatory: 2, recommended: 1, advisory: 0 },
    glossary: { terms: 2, defined: 2, linked_to_a_statement: 1, statements_with_a_term: 1 },
    assemblies: [{ code: "OPEN", title: "All of OPEN", type: "policy", version: "1.0", statements: 2 }],
  });
});

describe("the glossary", () => {
  it("is searched by alias, and links only to what the caller may read", async () => {
    expect((await agent.call("search_glossary", { query: "pii" })).terms[0]).toMatchObject({
      key: "personal-data",
      broader: ["data"],
      related: [],
      statements: ["DATA-1"],
    });
    const narrow = await workspace.key({ scopes: ["glossary:read"] });
    expect((await narrow.call("export_ontology", {})).terms).toMatchObject([
      { narrower: ["personal-data"] },
      { statements: [] },
    ]);
  });

  it("widens a search of any source, with the terms that the caller may read", async () => {
    expect(await agent.call("search_docs", { query: "PII", source: "guides" })).toMatchObject({
      results: [{ path: "guide.md" }],
      notice: "From the glossary, also searched for: personal data.",
    });
    expect([
      await agent.find("fax", { source: "guides" }),
      await insider.find("fax", { source: "guides" }),
    ]).toEqual([[], ["other.md"]]);
  });

  it("loads in a JSON-LD processor with every relation", async () => {
    const document = await insider.call("export_ontology", { format: "json-ld" });
    const quads = await jsonld.toRDF(document, { safe: true });
    const name = ({ value }) => value.replace(/.*[#/=]/, "");
    const links = quads.filter(({ predicate }) =>
      /broader|narrower|related|references|altLabel/.test(predicate.value),
    );
    expect(
      links.map(({ subject, predicate, object }) => [subject, predicate, object].map(name).join(" ")).sort(),
    ).toEqual([
      "codename altLabel fax",
      "codename related personal-data",
      "data narrower personal-data",
      "personal-data altLabel PII",
      "personal-data broader data",
      "personal-data references DATA-1",
      "personal-data references SECRET-1",
      "personal-data related codename",
    ]);
  });

  it("has each of its terms in the trail, however many an export holds", async () => {
    const { source, operator, events } = await scenario();
    await source(
      Object.fromEntries(Array.from({ length: 205 }, (_, index) => [`${index}.md`, term(`t${index}`)])),
    );
    await operator.call("export_ontology", {});
    expect(
      (await events({ action: "export_ontology" })).map(({ details }) => details.documents.length),
    ).toEqual([5, 200]);
  });
});

describe("a bundle", () => {
  it("verifies with a JOSE library, also after the key is rotated, until that key is revoked", async () => {
    const bundle = await agent.call("get_assembly_bundle", { code: "open" });
    expect(codes(bundle)).toEqual(["DATA-2", "DATA-1"]);
    await workspace.operator.run("rotateBundleKey");
    const { payload, protectedHeader } = await compactVerify(
      bundle.signature,
      createLocalJWKSet(await publicKeys()),
    );
    expect(Buffer.from(payload).toString()).toBe(canonicalJson(bundle.manifest));
    expect(bundle.manifest.statements.map((each) => each.sha256)).toEqual(
      bundle.statements.map((each) => sha256(canonicalJson(each))),
    );
    expect(
      verifyBundle(await agent.call("get_assembly_bundle", { code: "open" }), await publicKeys()).kid,
    ).not.toBe(protectedHeader.kid);

    await workspace.operator.run("rotateBundleKey", { revoke: protectedHeader.kid });
    const keys = await publicKeys();
    expect(() => verifyBundle(bundle, keys)).toThrow("none of the trusted keys");
    expect(JSON.stringify(keys)).not.toContain('"d"');
  });

  it("fails after any one of its bytes changes", async () => {
    const [bytes, keys] = [
      Buffer.from(JSON.stringify(await agent.call("get_assembly_bundle", { code: "OPEN" }))),
      await publicKeys(),
    ];
    const verifies = (text) => {
      try {
        return Boolean(verifyBundle(JSON.parse(text), keys));
      } catch {
        return false;
      }
    };
    const changed = (place, bit) =>
      Buffer.from(bytes.map((byte, index) => (index === place ? byte ^ bit : byte))).toString();
    expect(verifies(bytes.toString())).toBe(true);
    expect([...bytes.keys()].filter((place) => [1, 32].some((bit) => verifies(changed(place, bit))))).toEqual(
      [],
    );
  });

  it("is whole or missing, and its replay shows nothing to someone who may not read it all", async () => {
    expect(await refusal(agent.call("get_assembly_bundle", { code: "ALL" }))).toEqual({
      code: "record_not_found",
      message: 'No assembly "ALL" is open to you.',
    });
    const bundle = await insider.call("get_assembly_bundle", { code: "ALL" });
    const id = String(
      (await workspace.events({ action: "get_assembly_bundle", outcome: "allowed" })).at(-1).id,
    );
    expect((await replayCall(await workspace.operator.caller(), id)).output).toEqual(bundle);
    expect(await replayCall(await (await workspace.person("security")).caller(), id)).toMatchObject({
      state: "matches",
      output: null,
      text: null,
    });
  });

  it("of an earlier version has its statements as they last stood", async () => {
    const { source, operator } = await scenario();
    const { sync } = await source({
      "a.md": statement("A-1", "First."),
      "all.md": assembly("ALL", "1", ["A-1"]),
    });
    await sync({ "a.md": statement("A-1", "Second.") });
    await sync({ "a.md": null, "b.md": statement("B-1", "Third."), "all.md": assembly("ALL", "2", ["B-1"]) });
    const get = (version) => operator.call("get_assembly_bundle", { code: "ALL", version });
    expect(await get("1")).toMatchObject({
      assembly: { version: "1", status: "deprecated" },
      statements: [{ rule: "Second.", release: 2 }],
    });
    expect(await get("2")).toMatchObject({
      assembly: { status: "current" },
      statements: [{ rule: "Third." }],
    });
    expect((await refusal(get("3"))).message).toBe('ALL has no version "3". It has had: 2, 1.');
  });
});
