import path from "node:path";
import { pathToFileURL } from "node:url";
import { buildNode, buildWeb, currentBuild } from "./build.js";
import { root, runScript } from "./steps.js";

/**
 * Hands the command line to the bundled CLI, setting up what is missing first.
 * @param {string[]} args
 * @returns {Promise<void>}
 */
export function launch(args) {
  return runScript(async () => {
    const build = currentBuild();
    await buildNode(build);
    process.env.COLOPHON_PACKAGE_ROOT = root;
    process.env.COLOPHON_READER_SCRIPT = path.join(root, build, "node/reader-main.js");
    process.env.COLOPHON_EMBEDDER_SCRIPT = path.join(root, build, "node/embedder-main.js");
    // They concern our dependencies' use of each other, which an operator can do nothing about.
    process.noDeprecation = true;
    const { main } = await import(pathToFileURL(path.join(root, build, "node/main.js")).href);
    await main(args, {
      dev: false,
      workerScript: path.join(root, build, "node/worker-main.js"),
      buildWeb: () => buildWeb(build),
    });
  });
}
