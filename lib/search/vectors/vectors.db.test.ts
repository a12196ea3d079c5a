import { rmSync } from "node:fs";
import path from "node:path";
import { afterEach, beforeEach, expect, it } from "vitest";
import { stopServers } from "@/lib/ingest/connectors/testing/http-server";
import { db } from "@/lib/platform/db";
import { settings } from "@/lib/platform/settings";
import { housekeeping } from "@/lib/runtime/housekeeping";
import { runJobs, scenario } from "@/lib/runtime/testing/scenario";
import { startEmbeddingsServer } from "../embeddings/testing/embeddings-server";
import { listTables, openTable } from "../index-store";
import { embeddingProgress, findEmbeddingTrouble } from "./progress";

const files = { "car.md": "Car repair", "soup.md": "Soup and bread" };
const open = { sensitivity: "public" };
let endpoint, workspace, operator;
const progress = async () => embeddingProgress(await operator.principal());
const sent = () => endpoint.inputs.join("\n");
const spaceOf = () => db().vectorSpace.findFirstOrThrow({ where: { workspaceId: workspace.workspaceId } });

beforeEach(async () => {
  await db().$executeRaw`DELETE FROM graphile_worker._private_jobs`;
  await db().source.deleteMany();
  endpoint = await startEmbeddingsServer();
  Object.assign(settings(), { embeddings: endpoint.url, embeddingsKey: "test-key", embeddingsModel: "one" });
  workspace = await scenario();
  ({ operator } = workspace);
});
afterEach(stopServers);

it("finds by meaning, within access and filters, and pads nothing", async () => {
  await workspace.source(
    { ...files, "secret.md": "---\nreaders: [platform]\narea: cars\n---\nRepair a car" },
    open,
  );
  const agent = await workspace.key();
  expect(await agent.find("mend automobile")).toEqual(["car.md"]);
  expect(await operator.find("mend automobile", { area: "cars" })).toEqual(["secret.md"]);
  expect(await agent.find("soup qzxjkw")).toEqual(["soup.md"]);
  for (const query of ["volcano", "bread knife sharpening angle for whetstones in winter"])
    expect(await agent.call("search_docs", { query })).toEqual({
      results: [],
      notice: expect.stringContaining("No document matches"),
    });
});

it("sends out only what every label allows, and the rest once that changes", async () => {
  const rules = { ...open, path_rules: [{ path: "ruled", sensitivity: "confidential" }] };
  await workspace.source(
    { ...files, "own.md": "---\nsensitivity: restricted\n---\nAlpha", "ruled/a.md": "Bravo" },
    rules,
  );
  await workspace.source({ "inner.md": "Charlie car repair" }, { name: "inner" });
  expect(sent()).toContain("Car repair");
  expect(sent()).not.toMatch(/Alpha|Bravo|Charlie/);
  expect(await progress()).toMatchObject({ done: 2, pending: 0, keptIn: 3 });
  expect(await findEmbeddingTrouble(await operator.principal())).toMatchObject([
    { title: "Only keywords find 3 passages" },
  ]);
  expect(await operator.find("charlie")).toEqual(["inner.md"]);

  const [admin, security] = [await workspace.person("admin"), await workspace.person("security")];
  expect(await embeddingProgress(await admin.principal())).toMatchObject({ done: 2, keptIn: 1 });
  const { request } = await admin.run("allowLabelOut", { label: "internal", allowed_out: true });
  await runJobs();
  expect(sent()).not.toContain("Charlie");
  await security.run("approveRequest", { id: request });
  await runJobs();
  expect(await operator.find("mend automobile")).toEqual(["car.md", "inner.md"]);
  expect(sent()).not.toMatch(/Alpha|Bravo/);
});

it("sends not even a query while nothing is allowed out", async () => {
  await workspace.source(files);
  expect([await operator.find("soup"), endpoint.inputs]).toEqual([["soup.md"], []]);
});

it("embeds only the passages that changed, fits a server's limits, and drops old rows", async () => {
  const sections = Array.from(
    { length: 40 },
    (_, index) => `# Part ${index}\n\n${"Words here. ".repeat(index === 7 ? 110 : 70)}\n`,
  ).join("\n");
  const { sync } = await workspace.source({ "long.md": sections }, open);
  const { done } = await progress();
  expect(done).toBeGreaterThanOrEqual(40);
  endpoint.inputs.length = 0;
  await sync({ "long.md": sections.replace("# Part 30\n\nWords", "# Part 30\n\nZebras") });
  expect(endpoint.inputs).toEqual([expect.stringContaining("Zebras")]);
  await runJobs({ delayed: true });
  expect(await (await openTable((await spaceOf()).table)).countRows()).toBe(done);
});

it.each([
  [{ status: 429, headers: { "retry-after": "7" } }, "answered 429. Its rate limit"],
  [{ body: "<html>" }, "did not answer with JSON"],
  [{ json: { data: [] } }, "one embedding for each text"],
])("serves keywords while the model answers %j, says why, and recovers", async (reply, cause) => {
  endpoint.interfere = () => reply;
  await workspace.source(files, open);
  expect(await operator.find("soup")).toEqual(["soup.md"]);
  expect(await progress()).toMatchObject({
    pending: 2,
    serving: null,
    error: expect.stringContaining(cause),
  });
  expect(await findEmbeddingTrouble(await operator.principal())).toMatchObject([
    { detail: expect.stringContaining(cause) },
  ]);
  endpoint.interfere = undefined;
  await runJobs({ delayed: true });
  expect(await progress()).toMatchObject({ pending: 0, error: null });
  expect(await operator.find("automobile")).toEqual(["car.md"]);
});

it("serves keywords when a query cannot be embedded, and then leaves the model alone for a while", async () => {
  await workspace.source(files, open);
  let calls = 0;
  endpoint.interfere = () => (calls++, { status: 503 });
  expect([await operator.find("soup"), await operator.find("car"), calls]).toEqual([
    ["soup.md"],
    ["car.md"],
    1,
  ]);
});

it("serves the old model's vectors until the new model has them all", async () => {
  await workspace.source(files, open);
  settings().embeddingsModel = "two";
  endpoint.interfere = (model) => (model === "two" ? { status: 500 } : undefined);
  await housekeeping();
  await runJobs();
  const answer = () => operator.call("search_docs", { query: "automobile", explain: true });
  expect(await answer()).toMatchObject({
    results: [{ path: "car.md" }],
    embeddings: expect.stringMatching(/^one at/),
  });
  endpoint.interfere = undefined;
  await runJobs({ delayed: true });
  expect(await answer()).toMatchObject({
    results: [{ path: "car.md" }],
    embeddings: expect.stringMatching(/^two at/),
  });
  await housekeeping();
  expect(
    (await listTables()).filter(({ workspaceId }) => workspaceId === workspace.workspaceId),
  ).toHaveLength(2);
});

it("makes a lost table again from the cache, and keeps nothing of a purged text", async () => {
  await workspace.source(files, open);
  rmSync(path.join(settings().index, `${(await spaceOf()).table}.lance`), { recursive: true });
  endpoint.inputs.length = 0;
  expect(await operator.find("soup")).toEqual(["soup.md"]);
  await housekeeping();
  await runJobs();
  expect([await operator.find("automobile"), endpoint.inputs]).toEqual([["car.md"], ["soup", "automobile"]]);

  const { table } = await spaceOf();
  await operator.run("withdrawDocument", { source: "docs", path: "car.md", reason: "Leak" });
  await operator.run("purgeDocument", { source: "docs", path: "car.md" });
  await runJobs({ delayed: true });
  expect(await db().embedding.count({ where: { workspaceId: workspace.workspaceId } })).toBe(1);
  expect((await listTables()).map(({ name }) => name)).not.toContain(table);
  expect(await progress()).toMatchObject({ done: 1, pending: 0 });
});

it("goes on after its last document is deleted", async () => {
  await workspace.source(files, open);
  await operator.run("deleteSource", { source: "docs" });
  await runJobs({ delayed: true });
  await workspace.source({ "van.md": "Repair a car" }, open);
  expect([await operator.find("mend automobile"), (await progress()).error]).toEqual([["van.md"], null]);
});

it("lets the gate see a proposal's vectors, and no agent", async () => {
  await operator.run("addSource", {
    hosted: true,
    name: "docs",
    owner: "platform",
    publish: "auto",
    ...open,
  });
  await operator.run("saveDocument", { source: "docs", path: "car.md", content: "Car repair takes a day" });
  await runJobs();
  await operator.run("saveCase", {
    suite: "core",
    task: "mend automobile",
    expect: "car.md",
    within: 1,
    critical: true,
  });
  const { state } = await operator.run("saveDocument", {
    source: "docs",
    path: "rival.md",
    content: "---\ntitle: Car\n---\nCar repair",
  });
  expect([state, await operator.find("mend automobile")]).toEqual(["blocked", ["car.md"]]);
});
