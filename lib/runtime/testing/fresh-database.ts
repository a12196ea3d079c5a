// Gives each test file a database and a home of its own, whatever the developer's environment says.
import { randomUUID } from "node:crypto";
import pg from "pg";
import { afterAll, inject, vi } from "vitest";

/** Test files share a process. This is no `afterAll`, which a file that is skipped or broken never runs. */
function forgetEarlierFiles() {
  vi.useRealTimers();
  vi.unstubAllEnvs();
  vi.unstubAllGlobals();
  vi.resetModules();
  const environment = (globalThis[Symbol.for("first-environment")] ??= { ...process.env });
  for (const setting of Object.keys(process.env)) Reflect.deleteProperty(process.env, setting);
  Object.assign(process.env, environment);
  // Every singleton but the readers, which keep nothing between documents and are slow to start.
  for (const slot of Object.getOwnPropertySymbols(globalThis))
    if (/^colophon\.(?!reader-pool$)/.test(slot.description ?? "")) Reflect.deleteProperty(globalThis, slot);
}

forgetEarlierFiles();
const { makeFolder, removeFolders } = await import("@/lib/ingest/connectors/testing/temporary-folder");
const { closeDatabase } = await import("@/lib/platform/db");
const { prepareDatabase } = await import("../prepare-database");

const name = `test_${randomUUID().replaceAll("-", "")}`;
const admin = new pg.Client(inject("postgresUrl"));
await admin.connect();
await admin.query(`CREATE DATABASE ${name} TEMPLATE migrated`);
await admin.end();

for (const setting of Object.keys(process.env))
  if (/^(COLOPHON_(?!READER_SCRIPT$)|PORT$)/.test(setting)) Reflect.deleteProperty(process.env, setting);
process.env.COLOPHON_HOME = makeFolder();
// The tests of embeddings turn them on.
process.env.COLOPHON_EMBEDDINGS = "off";
process.env.COLOPHON_LOG_LEVEL = "silent";
process.env.DATABASE_URL = inject("postgresUrl").replace(/postgres$/, name);
await prepareDatabase();

afterAll(async () => {
  await closeDatabase();
  removeFolders();
});
