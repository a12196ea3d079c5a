// Adds each labelled set through the CLI, and scores search_docs over MCP.
//   node bench/retrieval.js DATA_FOLDER SCORER
// DATA_FOLDER has a folder a set (docs/ and queries.jsonl), and a README.md whose table gives each set's
// plain BM25 nDCG@10. Each set is scored with embeddings off, where the run fails below that figure, and then
// with the local model, where it fails unless that ranks better still. Times are reported and never judged.
import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { createInstance, launch } from "../e2e/support/instance.js";

const [data, scorer] = process.argv.slice(2).map((argument) => path.resolve(argument));
if (!data || !scorer) {
  console.error("usage: node bench/retrieval.js DATA_FOLDER SCORER");
  process.exit(2);
}

function baselineOf(set) {
  const rows = readFileSync(path.join(data, "README.md"), "utf8")
    .split("\n")
    .map((line) => line.split("|").map((cell) => cell.trim()));
  const row = rows.find(([, name, system]) => name === `\`${set}\`` && system === "BM25");
  if (!row) throw new Error(`README.md gives no BM25 baseline for ${set}.`);
  return Number(row[3]);
}

/** The share of a set's questions that the watch list would call unanswered, when they are put to `source`. */
async function shareUnanswered(secret, set, source) {
  const lines = readFileSync(path.join(data, set, "queries.jsonl"), "utf8")
    .trim()
    .split("\n");
  const from = new Date().toISOString();
  for (const line of lines)
    await instance.tool(secret, "search_docs", { query: JSON.parse(line).query, source });
  const { stdout } = await instance.cli(["audit", "export", "--action", "search_docs", "--from", from]);
  const events = stdout
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => JSON.parse(line));
  return Number((events.filter(({ details }) => !details.useful).length / events.length).toFixed(2));
}

/** Prints the scorer's figures beside `more`, and gives the nDCG@10. */
async function score(secret, set, more) {
  const args = [
    "--url",
    `${instance.url}/mcp`,
    "--key",
    secret,
    "--source",
    set,
    path.join(data, set, "queries.jsonl"),
  ];
  const { code, stdout } = await launch(process.execPath, [scorer, ...args]).ended;
  if (code !== 0) throw new Error(`The scorer failed on ${set}: ${stdout}`);
  const scores = JSON.parse(stdout.trim().split("\n").at(-1));
  console.log(JSON.stringify({ ...scores, ...more }));
  return scores.ndcg_at_10;
}

/** Starts again with the local model, and gives its passages a second. */
async function embedEverything() {
  await instance.stop();
  instance.env.COLOPHON_EMBEDDINGS = "local";
  await instance.start();
  for (const startedAt = performance.now(); ; await sleep(3000)) {
    const { pending_embeddings, pending_jobs, embeddings } = await instance.json("status");
    if (embeddings.error) throw new Error(embeddings.error);
    if (pending_embeddings + pending_jobs === 0)
      return Math.round(embeddings.done / ((performance.now() - startedAt) / 1000));
  }
}

const sets = readdirSync(data, { withFileTypes: true })
  .filter((entry) => entry.isDirectory())
  .map(({ name }) => name);
if (sets.length === 0) throw new Error(`${data} holds no set.`);
const instance = await (await createInstance()).start();
try {
  const report = {};
  for (const set of sets) {
    const startedAt = performance.now();
    const flags = ["--name", set, "--owner", "docs", "--publish", "auto", "--wait"];
    const { total } = await instance.json("source", "add", path.join(data, set, "docs"), ...flags);
    report[set] = {
      documents: total,
      documents_a_second: Math.round(total / ((performance.now() - startedAt) / 1000)),
    };
  }
  const { secret } = await instance.json(
    "key",
    "create",
    "scorer",
    "--scopes",
    "doc:read",
    "--rate-limit",
    "100000",
  );
  const byKeywords = {};
  for (const set of sets) {
    byKeywords[set] = await score(secret, set, {
      search: "keyword",
      ...report[set],
      baseline_ndcg_at_10: baselineOf(set),
    });
    if (!(byKeywords[set] >= baselineOf(set))) throw new Error(`${set} scores below plain BM25.`);
  }
  const passages_a_second = await embedEverything();
  for (const set of sets)
    if (!((await score(secret, set, { search: "hybrid", passages_a_second })) > byKeywords[set]))
      throw new Error(`${set} scores no better with the model than without.`);
  for (const set of sets)
    for (const source of sets)
      console.log(JSON.stringify({ set, source, unanswered: await shareUnanswered(secret, set, source) }));
} finally {
  await instance.dispose();
}
