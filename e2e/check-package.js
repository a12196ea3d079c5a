// Installs Colophon from a tarball and from a git URL, each in a folder of its own, and does the main job with both.
// The git URL installs the last commit, not the working tree.
import assert from "node:assert/strict";
import { chmodSync, existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { cleanEnvironment, createInstance, launch, root } from "./support/instance.js";

const NOBODY = { uid: 65534, gid: 65534 };
const scratch = mkdtempSync(path.join(tmpdir(), "colophon-package-"));

async function npm(cwd, ...args) {
  const { code, stdout, stderr } = await launch("npm", args, { cwd, env: cleanEnvironment }).ended;
  assert.equal(code, 0, `npm ${args.join(" ")} failed:\n${stdout}${stderr}`);
}

async function install(name, specifier, mode) {
  const project = path.join(scratch, name);
  mkdirSync(project, { mode });
  writeFileSync(path.join(project, "package.json"), '{"private": true}');
  await npm(project, "install", "--prefer-offline", "--no-audit", "--no-fund", specifier);
  assert.ok(
    !existsSync(path.join(project, "node_modules/colophon/lib")),
    "The package ships its build, not its sources.",
  );
  return project;
}

async function doMainJob(label, project, account) {
  const instance = await createInstance({
    command: [path.join(project, "node_modules/.bin/colophon")],
    cwd: project,
    ...account,
  });
  try {
    if (account) chmodSync(instance.folder, 0o777);
    await instance.start();
    const page = await (await fetch(instance.setupUrl)).text();
    assert.match(page, /Create the first account/);
    assert.equal((await fetch(instance.url + page.match(/\/_next\/static\/[^"]+\.css/)[0])).status, 200);

    const { proposal } = await instance.json(
      "source",
      "add",
      "node_modules/colophon/examples/payments-api",
      "--owner",
      "payments",
      "--wait",
    );
    await instance.json("proposal", "approve", proposal);
    const { secret } = await instance.json("key", "create", "agent", "--scopes", "doc:read");
    const { body } = await instance.tool(secret, "search_docs", { query: "create a refund" });
    assert.equal(body.results[0].path, "refunds.md");
    assert.equal((await instance.stop()).code, 0);
    console.log(`ok: ${label}`);
  } finally {
    await instance.dispose();
  }
}

async function checkTarball(tarball) {
  const fromTarball = await install("tarball", tarball, 0o700);
  await doMainJob("the tarball, in a folder that only this user can enter", fromTarball);
  if (process.getuid() === 0) {
    chmodSync(fromTarball, 0o755);
    await doMainJob("the tarball, as an ordinary user who cannot write to it", fromTarball, NOBODY);
  }
}

async function checkGitUrl() {
  await doMainJob("the git URL", await install("git", `git+${pathToFileURL(path.resolve(root))}`, 0o755));
}

try {
  chmodSync(scratch, 0o755);
  await npm(root, "pack", "--pack-destination", scratch);
  const tarball = path.join(scratch, readdirSync(scratch)[0]);
  // Both get to finish, so that no folder is removed under a running server.
  const outcomes = await Promise.allSettled([checkTarball(tarball), checkGitUrl()]);
  for (const { status, reason } of outcomes) if (status === "rejected") throw reason;
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
