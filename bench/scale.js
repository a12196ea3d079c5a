// Start time, sync rate and memory, on generated Markdown.
//   node bench/scale.js [DOCUMENTS]
import { writeFileSync } from "node:fs";
import path from "node:path";
import { createInstance } from "../e2e/support/instance.js";
import { page, writePages } from "./generated-docs.js";
import { processesUnder } from "./processes.js";

const count = Number(process.argv[2] ?? 2000);

async function seconds(work) {
  const startedAt = performance.now();
  await work();
  return Number(((performance.now() - startedAt) / 1000).toFixed(4));
}

/** Samples Linux's accounts while `work` runs, and gives the peak of each role and of all together. */
async function peakMegabytes(server, work) {
  const peaks = {};
  const sampler = setInterval(() => {
    const sums = { all: 0 };
    for (const { role, megabytes } of processesUnder(server))
      for (const name of [role, "all"]) sums[name] = (sums[name] ?? 0) + megabytes;
    for (const [name, sum] of Object.entries(sums)) peaks[name] = Math.max(peaks[name] ?? 0, Math.round(sum));
  }, 500);
  await work().finally(() => clearInterval(sampler));
  return peaks;
}

const instance = await createInstance();
try {
  const docs = writePages(path.join(instance.folder, "docs"), count);
  await (await instance.start()).stop();

  const start = await seconds(() => instance.start());
  const flags = ["--name", "docs", "--owner", "docs", "--publish", "auto", "--wait"];
  let add;
  const peaks = await peakMegabytes(instance.server.child.pid, async () => {
    add = await seconds(() => instance.json("source", "add", docs, ...flags));
  });
  writeFileSync(path.join(docs, "0.md"), page());
  let counts;
  const oneChange = await seconds(
    async () => ({ counts } = await instance.json("source", "sync", "docs", "--wait")),
  );

  console.log({
    documents: count,
    later_start_s: start,
    documents_a_second: Math.round(count / add),
    sync_of_one_change_s: oneChange,
    changed_documents: counts,
    peak_mb_of_first_sync: peaks,
  });
} finally {
  await instance.dispose();
}
