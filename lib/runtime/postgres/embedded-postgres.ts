import { type ChildProcess, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import pg from "pg";
import { StartError } from "../start-error";
import { type Account, accountForPostgres, postgresBinaries, serverEnvironment } from "./binaries";
import { clusterName, stopLeftoverServer } from "./leftovers";

export interface EmbeddedPostgres {
  port: number;
  url: string;
  /** Resolves if the server ends, asked to or not. */
  ended: Promise<unknown>;
  stop(): Promise<void>;
}

const START_WAIT_MS = 120_000;
const MAX_LOG_BYTES = 5_000_000;

export function embeddedUrl(port: number, password: string): string {
  return `postgresql://colophon:${password}@127.0.0.1:${port}/postgres`;
}

export async function freePort(): Promise<number> {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), "close");
  return port;
}

/**
 * Postgres's own account may not be able to walk to a folder under root's. It is started inside the
 * folder instead, and told to find it through /proc, which asks for no right to the folders above.
 */
function asSeenByPostgres(folder: string, account?: Account): string {
  return account && process.platform === "linux" ? "/proc/self/cwd" : folder;
}

function handOver(folder: string, account?: Account): void {
  if (!account || fs.statSync(folder).uid === account.uid) return;
  for (const entry of [...fs.readdirSync(folder, { recursive: true, encoding: "utf8" }), ""]) {
    fs.lchownSync(path.join(folder, entry), account.uid, account.gid);
  }
}

/** Built beside its place and then moved, so that an interrupted first start leaves nothing half made. */
function initialize(dataFolder: string, binaries: string, password: string, account?: Account): void {
  const draft = `${dataFolder}.new`;
  fs.rmSync(draft, { recursive: true, force: true });
  fs.mkdirSync(path.join(draft, "data"), { recursive: true, mode: 0o700 });
  fs.writeFileSync(path.join(draft, "password"), password, { mode: 0o600 });
  handOver(draft, account);
  const data = path.join(draft, "data");
  const args = [
    "-D",
    asSeenByPostgres(data, account),
    "-U",
    "colophon",
    "--pwfile=../password",
    "--auth=scram-sha-256",
  ];
  const locale = ["--encoding=UTF8", "--locale=C", "--locale-provider=builtin", "--builtin-locale=C.UTF-8"];
  const initdb = spawnSync(path.join(binaries, "initdb"), [...args, ...locale], {
    ...account,
    cwd: data,
    env: serverEnvironment,
    encoding: "utf8",
  });
  if (initdb.status !== 0)
    throw new StartError(
      `The database could not be created: ${initdb.stderr?.trim() || initdb.error?.message}`,
    );
  fs.renameSync(data, dataFolder);
  fs.rmSync(draft, { recursive: true });
}

async function waitUntilReady(server: ChildProcess, url: string, logFile: string): Promise<void> {
  for (
    const deadline = Date.now() + START_WAIT_MS;
    server.exitCode === null && !server.signalCode && Date.now() < deadline;
    await sleep(40)
  ) {
    const client = new pg.Client({ connectionString: url }).on("error", () => undefined);
    try {
      await client.connect();
      return await client.end();
    } catch (error) {
      if ((error as pg.DatabaseError).code === "28P01") {
        server.kill("SIGINT");
        throw new StartError(
          "The database refuses the password in secrets/database-password. Restore that file from a backup.",
        );
      }
    }
  }
  server.kill("SIGQUIT");
  const lastError = fs
    .readFileSync(logFile, "utf8")
    .match(/(FATAL|PANIC):.*/g)
    ?.at(-1);
  throw new StartError(`The database did not start. ${lastError ?? ""} Its log is ${logFile}.`);
}

/** If we are killed outright, the pipe to this shell closes, and it stops the server for us. */
function stopWithUs(server: ChildProcess): void {
  const watchdog = spawn("sh", ["-c", `read _; kill -INT ${server.pid}`], {
    stdio: ["pipe", "ignore", "ignore"],
    detached: true,
  });
  watchdog.on("error", () => undefined);
  server.once("exit", () => watchdog.kill("SIGKILL"));
}

/** Starts the Postgres kept in `home`, on a free loopback port, creating it the first time. */
export async function startEmbeddedPostgres(home: string, password: string): Promise<EmbeddedPostgres> {
  const account = accountForPostgres();
  const binaries = postgresBinaries(account);
  const dataFolder = path.join(home, "postgres");
  if (!fs.existsSync(dataFolder)) initialize(dataFolder, binaries, password, account);
  const marker = clusterName(fs.statSync(dataFolder).ino);
  await stopLeftoverServer(dataFolder, marker);
  handOver(dataFolder, account);

  const logFile = path.join(home, "postgres.log");
  const logSize = fs.statSync(logFile, { throwIfNoEntry: false })?.size ?? 0;
  const logHandle = fs.openSync(logFile, logSize > MAX_LOG_BYTES ? "w" : "a", 0o600);
  const port = await freePort();
  const options = [
    marker,
    "listen_addresses=127.0.0.1",
    "unix_socket_directories=",
    "log_min_error_statement=panic",
  ];
  const args = [
    "-D",
    asSeenByPostgres(dataFolder, account),
    "-p",
    String(port),
    ...options.flatMap((option) => ["-c", option]),
  ];
  // Detached, so that Ctrl-C reaches us first and calls in flight can finish.
  const server = spawn(path.join(binaries, "postgres"), args, {
    ...account,
    cwd: dataFolder,
    env: serverEnvironment,
    stdio: ["ignore", logHandle, logHandle],
    detached: true,
  });
  fs.closeSync(logHandle);
  const ended = once(server, "exit");
  stopWithUs(server);

  const url = embeddedUrl(port, password);
  await waitUntilReady(server, url, logFile);
  return {
    port,
    url,
    ended,
    async stop() {
      server.kill("SIGINT");
      await ended;
    },
  };
}
