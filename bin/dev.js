// `npm run dev`: Next.js reloads the console and the routes, and the worker restarts when its code changes.
import path from "node:path";
import { pathToFileURL } from "node:url";
import { bundleOptions, generateDatabaseClient } from "./setup/build.js";
import { ensureInstalled } from "./setup/install.js";
import { root, runScript } from "./setup/steps.js";

await runScript(async () => {
  await ensureInstalled();
  await generateDatabaseClient();
  const outdir = path.join(root, "dist/dev");
  const bundler = await (await import("esbuild")).context({ ...bundleOptions(outdir), logLevel: "warning" });
  await bundler.rebuild();
  await bundler.watch();

  process.env.COLOPHON_PACKAGE_ROOT = root;
  process.env.COLOPHON_READER_SCRIPT = path.join(outdir, "reader-main.js");
  process.env.COLOPHON_EMBEDDER_SCRIPT = path.join(outdir, "embedder-main.js");
  const { main } = await import(pathToFileURL(path.join(outdir, "main.js")).href);
  await main(["start", ...process.argv.slice(2)], {
    dev: true,
    workerScript: path.join(outdir, "worker-main.js"),
    buildWeb: async () => ".next",
  });
});
