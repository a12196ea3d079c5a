// Imports a real OSCAL catalog and a real SKOS glossary through the CLI, and checks them against their publishers' facts.
//   node bench/policy.js DATA_FOLDER [local]
// With "local", controls are also searched by meaning. Times are reported and never judged.
import assert from "node:assert/strict";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import jsonld from "jsonld";
import { createInstance } from "../e2e/support/instance.js";

const [data, embeddings = "off"] = process.argv.slice(2);
if (!data) {
  console.error("usage: node bench/policy.js DATA_FOLDER [local]");
  process.exit(2);
}

const instance = await (await createInstance({ env: { COLOPHON_EMBEDDINGS: embeddings } })).start();
try {
  await instance.json(
    "source",
    "add",
    "--hosted",
    "--name",
    "policies",
    "--owner",
    "security",
    "--publish",
    "auto",
  );
  const { secret } = await instance.json(
    "key",
    "create",
    "agent",
    "--scopes",
    "statement:read,glossary:read",
  );
  const call = async (tool, args) => (await instance.tool(secret, tool, args)).body;
  async function importFile(name) {
    const startedAt = performance.now();
    const { counts, saved, warnings } = await instance.json(
      "policy",
      "import",
      path.resolve(data, name),
      "--source",
      "policies",
    );
    console.log(
      JSON.stringify({
        name,
        ...counts,
        warnings,
        seconds: Math.round((performance.now() - startedAt) / 100) / 10,
      }),
    );
    assert.equal(saved.state, "published");
    return counts;
  }

  assert.deepEqual(await importFile("sp800-53r5-moderate-catalog.json"), {
    groups: 18,
    controls: 177,
    enhancements: 110,
    parameters: 643,
  });
  const pages = [await call("search_controls", { limit: 200 })];
  while (pages.at(-1).next_cursor)
    pages.push(await call("search_controls", { limit: 200, cursor: pages.at(-1).next_cursor }));
  const controls = new Map(pages.flatMap((page) => page.controls).map((control) => [control.code, control]));
  assert.equal(controls.size, 287);
  assert.equal(controls.get("AC-7").title, "Unsuccessful Logon Attempts");
  assert.ok(
    controls
      .get("AC-7")
      .requirement.includes(
        "a. Enforce a limit of [Assignment: number] consecutive invalid logon attempts by a user during a [Assignment: time period]; and\n",
      ),
  );
  assert.deepEqual(
    [...controls.values()].flatMap(({ code, enhances }) => (enhances === "AC-2" ? code : [])),
    [1, 2, 3, 4, 5, 13].map((number) => `AC-2(${number})`),
  );
  assert.equal(
    controls.get("AC-2(2)").requirement,
    "Automatically [Selection: remove; disable] temporary and emergency accounts after [Assignment: time period].",
  );
  assert.ok(
    controls
      .get("AC-11")
      .requirement.includes("initiating a device lock after [Assignment: time period] of inactivity"),
  );
  assert.ok([...controls.values()].every(({ requirement }) => requirement && !requirement.includes("{{")));

  assert.deepEqual(await importFile("wind-lidar-glossary.ttl"), { concepts: 237, top_concepts: 11 });
  const { terms } = await call("export_ontology", {});
  const [vad] = (await call("search_glossary", { query: "VAD" })).terms;
  assert.equal(terms.length, 237);
  assert.deepEqual(
    [vad.title, vad.broader.map((key) => terms.find((term) => term.key === key).title)],
    ["Velocity azimuth display", ["Windfield Reconstruction"]],
  );
  const quads = await jsonld.toRDF(await call("export_ontology", { format: "json-ld" }), { safe: true });
  const uriOf = (key) => terms.find((term) => term.key === key).uri;
  for (const relation of ["broader", "narrower", "related"]) {
    const loaded = quads.flatMap(({ subject, predicate, object }) =>
      predicate.value.endsWith(`#${relation}`) ? `${subject.value} ${object.value}` : [],
    );
    assert.deepEqual(
      loaded.sort(),
      terms.flatMap((term) => term[relation].map((key) => `${term.uri} ${uriOf(key)}`)).sort(),
    );
    console.log(JSON.stringify({ relation, links: loaded.length }));
  }

  for (
    let status;
    (status = await instance.json("status")).pending_embeddings + status.pending_jobs > 0;
    await sleep(2000)
  )
    assert.ok(!status.embeddings?.error, status.embeddings?.error);
  const found = (
    await call("search_controls", { query: "how long must audit records be kept" })
  ).controls.map(({ code }) => code);
  console.log(JSON.stringify({ embeddings, first_controls: found.slice(0, 5) }));
  assert.ok(found.slice(0, 3).includes("AU-11"), "AU-11 is not among the first three controls.");
} finally {
  await instance.dispose();
}
