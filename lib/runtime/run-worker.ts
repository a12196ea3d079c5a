import { setFlagsFromString } from "node:v8";
import { messageOf } from "@/lib/platform/errors";
import { readSecret } from "@/lib/platform/keyring";
import { log } from "@/lib/platform/log";
import { settings } from "@/lib/platform/settings";
import { findRunningServer } from "./home";
import { embeddedUrl } from "./postgres/embedded-postgres";
import { watchForShutdown } from "./shutdown";
import { StartError } from "./start-error";
import { startTracing } from "./telemetry/start-tracing";
import { startWorker } from "./worker";

function embeddedDatabaseUrl(): string {
  const port = findRunningServer()?.databasePort;
  const password = readSecret("database-password");
  if (!port || !password)
    throw new StartError(
      "A worker needs DATABASE_URL, or a running `colophon start` on the same COLOPHON_HOME.",
    );
  return embeddedUrl(port, password);
}

/** Makes this process a worker. Without its database it exits, for whatever started it to start another. */
export async function runWorker(): Promise<void> {
  // V8 would let a sync's garbage grow to four times the live heap. A cap would crash on large files instead.
  setFlagsFromString("--heap-growing-percent=30");
  const shutdown = watchForShutdown();
  process.env.DATABASE_URL = settings().databaseUrl ?? embeddedDatabaseUrl();
  shutdown.add(await startTracing("worker"));
  const stop = await startWorker((error) => {
    log().error(`The worker lost its database: ${messageOf(error)}`);
    process.exit(1);
  });
  shutdown.add(stop);
}
