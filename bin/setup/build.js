import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { ensureInstalled } from "./install.js";
import { claim, holderOf, release } from "./pid-file.js";
import { isCheckout, root, runModule, step } from "./steps.js";

const dist = path.join(root, "dist");
const inputs = [
  "app",
  "bin",
  "components",
  "lib",
  "prisma/schema.prisma",
  "package.json",
  "package-lock.json",
  "next.config.js",
  "postcss.config.js",
];
const notInput = /\.test\.[jt]s$|[\\/](generated|testing)$/;

/**
 * @param {string} file
 * @returns {string[]}
 */
function filesUnder(file) {
  if (notInput.test(file)) return [];
  if (!statSync(file).isDirectory()) return [file];
  return readdirSync(file)
    .sort()
    .flatMap((name) => filesUnder(path.join(file, name)));
}

/**
 * The folder of this code's build, relative to the package. It is named for the code's hash, so a new
 * build never overwrites one that a running instance serves from.
 * @returns {string}
 */
export function currentBuild() {
  if (!isCheckout) return `dist/${readFileSync(path.join(dist, "packed"), "utf8").trim()}`;
  const hash = createHash("sha256");
  for (const file of inputs.flatMap((input) => filesUnder(path.join(root, input)))) {
    hash.update(path.relative(root, file)).update(readFileSync(file));
  }
  return `dist/${hash.digest("hex").slice(0, 12)}`;
}

/**
 * @param {string} build
 * @returns {void}
 */
function removeUnusedBuilds(build) {
  for (const name of readdirSync(dist).filter(
    (entry) => /^[\da-f]{12}$/.test(entry) && `dist/${entry}` !== build,
  )) {
    const folder = path.join(dist, name);
    const inUse = readdirSync(folder).some(
      (entry) => entry.endsWith(".pid") && holderOf(path.join(folder, entry)),
    );
    if (!inUse) rmSync(folder, { recursive: true, force: true });
  }
}

/**
 * Makes one part of a build unless it is there, waiting for any other process that is building.
 * @param {string} build
 * @param {string} part
 * @param {() => Promise<void>} make
 * @returns {Promise<void>}
 */
async function ensurePart(build, part, make) {
  if (!isCheckout) return;
  const folder = path.join(root, build);
  mkdirSync(folder, { recursive: true });
  claim(path.join(folder, `${process.pid}.pid`));
  const done = path.join(folder, `${part}.done`);
  if (existsSync(done)) return ensureInstalled();

  const lock = path.join(dist, "build.lock");
  if (!claim(lock)) {
    await step("Waiting for another build", async () => {
      while (!claim(lock)) await sleep(250);
    });
  }
  try {
    await ensureInstalled();
    if (existsSync(done)) return;
    await make();
    writeFileSync(done, "");
    removeUnusedBuilds(build);
  } finally {
    release(lock);
  }
}

/** @returns {Promise<void>} */
export async function generateDatabaseClient() {
  const stamp = path.join(root, "lib/platform/generated/schema.sha256");
  const hash = createHash("sha256");
  for (const file of ["prisma/schema.prisma", "node_modules/prisma/package.json"])
    hash.update(readFileSync(path.join(root, file)));
  const digest = hash.digest("hex");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === digest) return;
  await runModule("prisma/build/index.js", ["generate"]);
  writeFileSync(stamp, digest);
}

/**
 * @param {string} outdir
 * @returns {import("esbuild").BuildOptions}
 */
export function bundleOptions(outdir) {
  return {
    absWorkingDir: root,
    entryPoints: {
      main: "lib/cli/main.ts",
      "worker-main": "lib/runtime/worker-main.ts",
      "reader-main": "lib/ingest/reader/reader-main.ts",
      "embedder-main": "lib/search/embeddings/embedder-main.ts",
    },
    outdir,
    bundle: true,
    // Lets a short command such as `status` start without loading the server.
    splitting: true,
    format: "esm",
    platform: "node",
    target: "node20",
    packages: "external",
  };
}

/**
 * The CLI, the runtime, the worker, and the processes that read files and run the model.
 * @param {string} build
 * @returns {Promise<void>}
 */
export function buildNode(build) {
  return ensurePart(build, "node", () =>
    step("Building the command line and the worker", async () => {
      await generateDatabaseClient();
      await (await import("esbuild")).build(bundleOptions(`${build}/node`));
    }),
  );
}

/**
 * The console and the HTTP routes.
 * @param {string} build
 * @returns {Promise<string>} The folder for Next.js to serve from.
 */
export async function buildWeb(build) {
  const folder = `${build}/web`;
  await ensurePart(build, "web", () =>
    step("Building the console, once for each version of the code", async () => {
      await generateDatabaseClient();
      // Webpack, because a Turbopack build holds symlinks that a tarball drops.
      await runModule("next/dist/bin/next", ["build", "--webpack"], {
        env: { COLOPHON_WEB_BUILD: folder, NODE_ENV: "production" },
      });
    }),
  );
  return folder;
}

/**
 * Makes `npm pack` ship this build alone.
 * @param {string} build
 * @returns {void}
 */
export function markForPacking(build) {
  const name = path.basename(build);
  const rules = [
    "/*",
    "!/packed",
    `!/${name}`,
    "*.pid",
    "*.nft.json",
    ...["cache", "types", "trace*"].map((part) => `/${name}/web/${part}`),
  ];
  writeFileSync(path.join(dist, "packed"), `${name}\n`);
  writeFileSync(path.join(dist, ".npmignore"), `${rules.join("\n")}\n`);
}
