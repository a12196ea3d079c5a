import { once } from "node:events";
import { readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { connect, createServer } from "node:net";
import { expect, test } from "@playwright/test";
import { processMark } from "../bin/setup/pid-file.js";
import { makeRepository } from "../lib/ingest/connectors/testing/make-repository";
import { serveRepository } from "../lib/ingest/connectors/testing/git-server";
import { makeFolder, removeFolders } from "../lib/ingest/connectors/testing/temporary-folder";
import { createInstance, freePort, launch, root } from "./support/instance.js";

const instances = [];

async function fresh(options) {
  instances.push(await createInstance(options));
  return instances.at(-1);
}

test.afterEach(async () => {
  for (const instance of instances.splice(0).reverse()) await instance.dispose();
  removeFolders();
});

const pidIn = (instance, file) => Number.parseInt(readFileSync(`${instance.home}/${file}`, "utf8"));
const isAlive = (pid) => processMark(pid) !== null;
const found = async (instance, query) =>
  (await instance.json("search", query)).results.map(({ path }) => path);
const addFlags = ["--name", "docs", "--owner", "sre", "--publish", "auto"];

async function childrenOf(pid) {
  const { stdout } = await launch("ps", ["-o", "pid=,args=", "--ppid", String(pid)]).ended;
  return stdout
    .trim()
    .split("\n")
    .map((line) => ({ pid: Number.parseInt(line), command: line }));
}

/** Stands before a git server and leaves connections hanging until `open` is called. */
async function gateBefore(url) {
  const target = new URL(url);
  let isOpen = false;
  const server = createServer((socket) => {
    socket.on("error", () => undefined).unref();
    if (isOpen)
      socket.pipe(connect(Number(target.port), "127.0.0.1").on("error", () => undefined)).pipe(socket);
  }).unref();
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    url: url.replace(target.port, server.address().port),
    reached: once(server, "connection"),
    open: () => (isOpen = true),
  };
}

test("`npm start` keeps its secrets private, and Ctrl-C stops every process", async () => {
  const instance = await fresh();
  const npmStart = (...args) =>
    instance.adopt(launch("npm", ["start", "--", ...args], { cwd: root, env: instance.env, detached: true }));
  await npmStart("--demo");
  expect(instance.setupUrl).toMatch(`${instance.url}/setup/`);
  expect(await instance.json("source", "list", "--workspace", "example")).toHaveLength(9);
  for (const name of readdirSync(`${instance.home}/secrets`))
    expect(statSync(`${instance.home}/secrets/${name}`).mode & 0o077).toBe(0);
  await expect(fetch(instance.url.replace("127.0.0.1", "127.0.0.2"))).rejects.toThrow();

  const server = pidIn(instance, "colophon.pid");
  const processes = [server, ...(await childrenOf(server)).map(({ pid }) => pid)];
  expect(processes).toContain(pidIn(instance, "postgres/postmaster.pid"));
  await instance.stop("SIGINT");
  await expect.poll(() => processes.filter(isAlive)).toEqual([]);
  expect(await instance.cli(["status", "--json"])).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('"ready": false'),
  });

  await npmStart("--demo");
  expect(instance.server.output.stderr).not.toMatch(/Building|Installing|migration/);
  expect(await instance.json("source", "list", "--workspace", "example")).toHaveLength(9);
  const orphan = pidIn(instance, "colophon.pid");
  instance.server.child.kill("SIGKILL");
  await expect.poll(() => isAlive(orphan)).toBe(false);
});

test("a taken port, a second start and a wrong setting each get one line", async () => {
  const instance = await (await fresh()).start("--json");
  expect(JSON.parse(instance.server.output.stdout)).toEqual({
    url: instance.url,
    home: instance.home,
    setup_url: instance.setupUrl,
  });
  const other = await fresh();
  for (const [starter, env, line] of [
    [other, { PORT: instance.env.PORT }, /^Port \d+ is taken by another program\..*\n$/],
    [instance, { PORT: String(await freePort()) }, /^Colophon is already running on .*\n$/],
    [other, { PORT: "eighty" }, /^PORT must be a number.*\n$/],
    [
      other,
      { DATABASE_URL: `postgres://u:hunter2@127.0.0.1:${await freePort()}/db` },
      /^The database at DATABASE_URL cannot be used: (?!.*hunter2).*\n$/,
    ],
  ]) {
    expect(await starter.cli(["start"], env)).toEqual({
      code: 1,
      stdout: "",
      stderr: expect.stringMatching(line),
    });
  }
  await other.start();
  for (const each of [instance, other])
    expect(await each.json("status")).toMatchObject({ ready: true, url: each.url });
});

test("after `kill -9` during a sync, the next start recovers and finishes it", async () => {
  const git = await serveRepository(makeRepository({ "a.md": "Survivor" }));
  const gate = await gateBefore(git.url);
  const instance = await (await fresh()).start();
  await instance.json("source", "add", gate.url, ...addFlags);
  await gate.reached;

  // With its watchdog gone too, Postgres is left running.
  const postgres = pidIn(instance, "postgres/postmaster.pid");
  const watchdog = (await childrenOf(instance.server.child.pid)).find(({ command }) =>
    command.includes("kill -INT"),
  );
  process.kill(watchdog.pid, "SIGKILL");
  await instance.stop("SIGKILL");
  expect(isAlive(postgres)).toBe(true);

  gate.open();
  await instance.start();
  expect(isAlive(postgres)).toBe(false);
  await expect.poll(() => found(instance, "survivor")).toEqual(["a.md"]);
  await git.close();
});

test("a killed worker is replaced, a deleted index rebuilt, and a killed database recovered", async () => {
  const instance = await (await fresh()).start();
  process.kill(
    (await childrenOf(instance.server.child.pid)).find(({ command }) => command.includes("worker-main")).pid,
    "SIGKILL",
  );
  await instance.json("source", "add", makeFolder({ "a.md": "Phoenix" }), ...addFlags, "--wait");
  expect(await found(instance, "phoenix")).toEqual(["a.md"]);
  rmSync(`${instance.home}/index`, { recursive: true });
  await expect(async () => expect(await found(instance, "phoenix")).toEqual(["a.md"])).toPass({
    timeout: 60_000,
  });

  process.kill(pidIn(instance, "postgres/postmaster.pid"), "SIGKILL");
  expect(await instance.server.ended).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("The database stopped"),
  });
  await instance.start();
  expect(await found(instance, "phoenix")).toEqual(["a.md"]);
});

test("it runs on a database named by DATABASE_URL, with an extra worker", async () => {
  const server = (await (await fresh()).start()).databaseServer();
  const admin = new (await import("pg")).default.Client(`${server}/postgres`);
  await admin.connect();
  await admin.query("CREATE DATABASE external").finally(() => admin.end());

  const instance = await (await fresh({ env: { DATABASE_URL: `${server}/external` } })).start();
  expect(readdirSync(instance.home)).not.toContain("postgres");
  // Frozen, so that only the extra worker can do the sync.
  const builtIn = (await childrenOf(instance.server.child.pid)).find(({ command }) =>
    command.includes("worker-main"),
  ).pid;
  process.kill(builtIn, "SIGSTOP");
  const worker = launch(process.execPath, [`${root}/bin/colophon.js`, "worker"], { env: instance.env });
  try {
    await instance.json("source", "add", makeFolder({ "a.md": "Elsewhere" }), ...addFlags, "--wait");
    expect(await found(instance, "elsewhere")).toEqual(["a.md"]);
  } finally {
    process.kill(builtIn, "SIGCONT");
    worker.child.kill();
  }
  expect((await worker.ended).code).toBe(0);
});
