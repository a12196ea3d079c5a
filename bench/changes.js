// Reads a public repository through the CLI and checks its known counts: node bench/changes.js CLONE
// CLONE is a clone of https://github.com/anthropics/claude-code-action, or that URL.
import assert from "node:assert/strict";
import { createInstance } from "../e2e/support/instance.js";

const HEAD = "24dcd50c0568f0fc9e9211213a4fd2d9eb15c4e0";

const instance = await (await createInstance({ env: { COLOPHON_LOG_LEVEL: "warn" } })).start();
try {
  const startedAt = performance.now();
  const options = ["--name", "action", "--team", "platform", "--ref", HEAD, "--wait"];
  const { notices } = await instance.json("repo", "add", process.argv[2], ...options);
  console.log(`Read and traced in ${((performance.now() - startedAt) / 1000).toFixed(1)} s`);
  for (const { message } of notices) console.log(message);

  const list = (...filter) => instance.json("repo", "changes", "action", ...filter);
  const [all, reverted, eligible] = [
    await list(),
    await list("--only", "reverted"),
    await list("--only", "revert_eligible"),
  ];
  const count = (changes, holds) => changes.filter(holds).length;
  const byClass = (of) =>
    Object.fromEntries(["ai", "bot", "none"].map((name) => [name, of((change) => change.class === name)]));
  const found = {
    changes: all.length,
    ...byClass((isOf) => count(all, isOf)),
    claude: count(all, ({ tools }) => tools.includes("claude")),
    cursor: count(all, ({ tools }) => tools.includes("cursor")),
    reverts: count(all, ({ role }) => role === "revert"),
    reverted: count(all, ({ reverted_by }) => reverted_by),
    reapplies: count(all, ({ role }) => role === "reapply"),
    within7Days: byClass((isOf) => `${count(reverted, isOf)}/${count(eligible, isOf)}`),
  };
  console.log(found);
  assert.deepEqual(found, {
    ...{
      changes: 742,
      ai: 179,
      bot: 331,
      none: 232,
      claude: 178,
      cursor: 1,
      reverts: 9,
      reverted: 11,
      reapplies: 2,
    },
    within7Days: { ai: "4/177", bot: "3/324", none: "4/225" },
  });
  console.log((await instance.cli(["quality", "--days", "0"])).stdout);
} finally {
  await instance.dispose();
}
