// `npm test`: sets itself up, then runs every stage, or only those named after `--`.
import { buildNode, buildWeb, currentBuild, generateDatabaseClient } from "./setup/build.js";
import { findChromium } from "./setup/chromium.js";
import { ensureInstalled } from "./setup/install.js";
import { runModule, runScript } from "./setup/steps.js";

const loud = { loud: true };

/**
 * These keep one core busy, so they run beside the build.
 * @type {Record<string, () => Promise<void>>}
 */
const checks = {
  types: () => runModule("typescript/bin/tsc", [], loud),
  imports: () =>
    runModule("dependency-cruiser/bin/dependency-cruise.mjs", ["app", "bin", "components", "lib"], loud),
  async lint() {
    await runModule("eslint/bin/eslint.js", ["--max-warnings=0", "."], loud);
    await runModule("prettier/bin/prettier.cjs", ["--check", "."], loud);
  },
};

/**
 * These use every core, so they take turns.
 * @type {Record<string, () => Promise<void>>}
 */
const suites = {
  unit: () => runModule("vitest/vitest.mjs", ["run", "--project=unit", "--reporter=dot"], loud),
  integration: () => runModule("vitest/vitest.mjs", ["run", "--project=integration", "--reporter=dot"], loud),
  async e2e() {
    const env = { COLOPHON_TEST_CHROMIUM: await findChromium() };
    await runModule("@playwright/test/cli.js", ["test"], { ...loud, env });
  },
};

/** @returns {Promise<void>} */
async function buildAll() {
  const build = currentBuild();
  await buildNode(build);
  await buildWeb(build);
}

/**
 * @param {typeof checks} stages
 * @param {string[]} chosen
 * @returns {Promise<void>}
 */
async function runInTurn(stages, chosen) {
  for (const [name, stage] of Object.entries(stages)) {
    if (!chosen.includes(name)) continue;
    console.log(`\n── ${name} ──`);
    await stage();
  }
}

await runScript(async () => {
  const named = process.argv.slice(2);
  const names = Object.keys({ ...checks, ...suites });
  const unknown = named.find((name) => !names.includes(name));
  if (unknown) throw new Error(`No stage is named "${unknown}". There are: ${names.join(", ")}.`);
  const chosen = named.length > 0 ? named : names;
  await ensureInstalled();
  await generateDatabaseClient();

  // Both get to finish, so that a failed check leaves no build half made.
  const outcomes = await Promise.allSettled([
    runInTurn(checks, chosen),
    chosen.includes("e2e") && buildAll(),
  ]);
  for (const outcome of outcomes) if (outcome.status === "rejected") throw outcome.reason;
  await runInTurn(suites, chosen);
});
