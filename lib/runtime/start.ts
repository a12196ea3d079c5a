import { setupToken } from "@/lib/access/people/create-first-account";
import { closeDatabase } from "@/lib/platform/db";
import { messageOf } from "@/lib/platform/errors";
import { secret } from "@/lib/platform/keyring";
import { localUrl, settings } from "@/lib/platform/settings";
import { plural } from "@/lib/platform/text";
import { ensureExample } from "./example/example-commands";
import { announceServer, claimHome } from "./home";
import { startEmbeddedPostgres } from "./postgres/embedded-postgres";
import { prepareDatabase } from "./prepare-database";
import { type Shutdown, watchForShutdown } from "./shutdown";
import { StartError } from "./start-error";
import { superviseWorker } from "./supervise-worker";
import { metricsToken } from "./telemetry/metrics";
import { startTracing } from "./telemetry/start-tracing";
import { listen } from "./web-server";

/** What the launcher knows about the build, and bundled code cannot. */
export interface Launcher {
  dev: boolean;
  workerScript: string;
  buildWeb(): Promise<string>;
}

export interface Started {
  url: string;
  home: string;
  /** The one-time link, until the first account exists. */
  setupUrl: string | null;
}

const say = (line: string): void => console.error(`✓ ${line}`);

/** Returns the embedded server's port, or null with an external one. */
async function startDatabase(shutdown: Shutdown): Promise<number | null> {
  if (settings().databaseUrl) return null;
  const postgres = await startEmbeddedPostgres(settings().home, secret("database-password"));
  let expected = false;
  shutdown.add(() => ((expected = true), postgres.stop()));
  void postgres.ended.then(() => {
    if (expected) return;
    console.error("The database stopped, so Colophon stops too. postgres.log in the home says why.");
    void shutdown.exit(1);
  });
  process.env.DATABASE_URL = postgres.url;
  return postgres.port;
}

async function startAll(launcher: Launcher, demo: boolean, shutdown: Shutdown): Promise<Started> {
  const { home, host, port, url, databaseUrl } = settings();
  await claimHome();
  const web = await listen();
  const buildFolder = await launcher.buildWeb();

  const databasePort = await startDatabase(shutdown);
  shutdown.add(closeDatabase);
  const { migrations } = await prepareDatabase().catch((error: unknown) => {
    throw new StartError(
      `${databaseUrl ? "The database at DATABASE_URL" : "The database"} cannot be used: ${messageOf(error)}`,
    );
  });
  say(`Database ready${migrations.length > 0 ? `, ${plural(migrations.length, "migration")} applied` : ""}`);

  shutdown.add(await startTracing("web"));
  // Made now, so that the operator finds it before the first scrape.
  metricsToken();
  shutdown.add(superviseWorker(launcher.workerScript, launcher.dev));
  shutdown.add(() => web.close());
  await web.load(buildFolder, launcher.dev);
  say("Web server and worker started");
  if (demo) {
    const failure = await ensureExample();
    if (failure) console.error(`The example company is not loaded yet, and will be tried again: ${failure}`);
    else say("Example company loaded");
  }

  announceServer({ localUrl: localUrl(host, port), url, databasePort });
  web.open();
  const token = await setupToken();
  return { url, home, setupUrl: token && `${url}/setup/${token}` };
}

/** Starts the database, the worker and the web server. They run until a signal stops them. */
export async function start(
  launcher: Launcher,
  demo: boolean,
  onFailure: (error: unknown) => void,
): Promise<Started> {
  const shutdown = watchForShutdown();
  try {
    return await startAll(launcher, demo, shutdown);
  } catch (error) {
    onFailure(error);
    return shutdown.exit(1);
  }
}
