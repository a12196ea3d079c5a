// A real `colophon start` on a home and a port of its own. The tests, the package check and the benchmark share it.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const bin = path.join(root, "bin/colophon.js");

/** Without the settings of the developer's own instance, so that nothing here can reach it. */
export const cleanEnvironment = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(COLOPHON_|DATABASE_URL$|PORT$|npm_(lifecycle|package|command)|FORCE_COLOR$)/.test(name),
  ),
);

export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** `ended` resolves with the exit code and all the output. */
export function launch(command, args, options) {
  const child = spawn(command, args, { stdio: ["ignore", "pipe", "pipe"], ...options });
  const output = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"])
    child[stream].setEncoding("utf8").on("data", (text) => (output[stream] += text));
  return { child, output, ended: once(child, "close").then(([code]) => ({ code, ...output })) };
}

export async function createInstance({
  command = [process.execPath, bin],
  env: extra = {},
  ...spawnOptions
} = {}) {
  const folder = mkdtempSync(path.join(tmpdir(), "colophon-test-"));
  const port = await freePort();
  // The model would take the cores that the tests need, so those about it turn it on.
  const env = {
    ...cleanEnvironment,
    COLOPHON_EMBEDDINGS: "off",
    COLOPHON_HOME: path.join(folder, "home"),
    PORT: String(port),
    ...extra,
  };
  const run = (args, more) =>
    launch(command[0], [...command.slice(1), ...args], {
      ...spawnOptions,
      env: { ...env, ...more },
      detached: args[0] === "start",
    });

  const instance = {
    folder,
    env,
    home: env.COLOPHON_HOME,
    url: `http://127.0.0.1:${port}`,
    cli: (args, more) => run(args, more).ended,

    /** Runs a command that must succeed, and parses its `--json` output. */
    async json(...args) {
      const { code, stdout, stderr } = await instance.cli([...args, "--json"]);
      if (code !== 0) throw new Error(`colophon ${args.join(" ")} exited with ${code}: ${stderr}`);
      return JSON.parse(stdout);
    },

    async start(...args) {
      return instance.adopt(run(["start", ...args]));
    },

    /** Waits for a process that starts this instance to say that it runs. */
    async adopt(server) {
      instance.server = server;
      await new Promise((resolve, reject) => {
        server.child.stdout.on(
          "data",
          () => /Ctrl-C stops it[^]*\n\n$|^}$/m.test(server.output.stdout) && resolve(),
        );
        server.ended.then(({ stderr }) => reject(new Error(`Colophon did not start: ${stderr}`)));
      });
      instance.setupUrl = server.output.stdout.match(/http[^\s"]+\/setup\/[\w-]+/)?.[0];
      return instance;
    },

    /** Signals the whole process group, as Ctrl-C in a terminal does. */
    async stop(signal = "SIGINT") {
      const { child, ended } = instance.server ?? {};
      // Open pipes mean that the group still has a process, even if its leader has ended.
      if (child && !child.stdout.closed) {
        try {
          process.kill(-child.pid, signal);
        } catch (error) {
          if (error.code !== "ESRCH") throw error;
        }
      }
      return ended;
    },

    async dispose() {
      await instance.stop();
      rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
    },

    /** The embedded Postgres of a started instance, as a URL without a database. */
    databaseServer() {
      const read = (name) => readFileSync(path.join(instance.home, name), "utf8").trim();
      return `postgresql://colophon:${read("secrets/database-password")}@127.0.0.1:${JSON.parse(read("server.json")).databasePort}`;
    },

    async tool(key, name, args) {
      const init = {
        method: "POST",
        headers: { authorization: `Bearer ${key}` },
        body: JSON.stringify(args),
      };
      const response = await fetch(`${instance.url}/api/v1/tools/${name}`, init);
      return { status: response.status, headers: response.headers, body: await response.json() };
    },
  };
  return instance;
}
