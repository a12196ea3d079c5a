// What the benchmarks of console pages share.
import { chromium } from "@playwright/test";
import { build } from "esbuild";
import { findChromium } from "../bin/setup/chromium.js";
import { button, createFirstAccount, fill, openBrowser, password } from "../e2e/support/console.js";
import { root } from "../e2e/support/instance.js";

/** A TypeScript file of this folder, with the product's code that it uses. */
export async function importSeed(name) {
  const outfile = `${root}/node_modules/.cache/${name}.mjs`;
  await build({
    entryPoints: [`${root}/bench/${name}.ts`],
    outfile,
    bundle: true,
    platform: "node",
    format: "esm",
    packages: "external",
  });
  return import(outfile);
}

async function signIn(instance) {
  const browser = await chromium.launch({ executablePath: await findChromium() });
  const page = await openBrowser(browser, instance, []);
  if (instance.setupUrl) await createFirstAccount(page, instance);
  else {
    await page.goto("/sign-in");
    await fill(page, { Email: "operator@example.com", Password: password });
    await button(page, "Sign in").click();
    await page.waitForURL("**/w/main");
  }
  const cookies = await page.context().cookies();
  await browser.close();
  // The zone whose days take the most cells.
  return cookies
    .map(({ name, value }) => `${name}=${/zone|tz/.test(name) ? "Asia/Kathmandu" : value}`)
    .join("; ");
}

/** Prints the times of each named group of addresses, and gives the function that times one load. */
export async function timePages(instance, groups) {
  const cookie = await signIn(instance);
  async function load(path) {
    const startedAt = performance.now();
    const response = await fetch(`${instance.url}/w/main${path}`, { headers: { cookie }, redirect: "error" });
    const html = await response.text();
    // A page that fails after its first bytes still has the status 200.
    if (!response.ok || !html.includes("<h1") || html.includes("data-dgst"))
      throw new Error(`${path} did not load.`);
    return performance.now() - startedAt;
  }
  for (const [name, paths] of Object.entries(groups)) {
    for (let warming = 0; warming < 5; warming++) await load(paths[0]);
    const medians = [];
    for (const path of paths) {
      const times = [];
      for (let run = 0; run < 5; run++) times.push(await load(path));
      const first = times[0];
      medians.push(times.sort((a, b) => a - b)[2]);
      console.error(`${medians.at(-1).toFixed(0).padStart(6)} ms (first ${first.toFixed(0)})  ${path}`);
    }
    medians.sort((a, b) => a - b);
    console.log(
      `${name}, ${paths.length} addresses: typically ${medians[paths.length >> 1].toFixed(0)} ms, at most ${medians.at(-1).toFixed(0)} ms`,
    );
  }
  return load;
}
