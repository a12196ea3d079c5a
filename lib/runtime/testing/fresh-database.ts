// Gives each test file a database and a home of its own, whatever the developer's environment says.
import { randomUUID } from "node:crypto";
import pg from "pg";
import { afterAll, inject } from "vitest";
import { makeFolder, removeFolders } from "@/lib/ingest/connectors/testing/temporary-folder";
import { closeDatabase } from "@/lib/platform/db";
import { prepareDatabase } from "../prepare-database";

const name = `test_${randomUUID().replaceAll("-", "")}`;
const admin = new pg.Client(inject("postgresUrl"));
await admin.connect();
await admin.query(`CREATE DATABASE ${name} TEMPLATE migrated`);
await admin.end();

for (const setting of Object.keys(process.env))
  if (/^(COLOPHON_(?!READER_SCRIPT$)|PORT$)/.test(setting)) Reflect.deleteProperty(process.env, setting);
process.env.COLOPHON_HOME = makeFolder();
process.env.COLOPHON_LOG_LEVEL = "silent";
process.env.DATABASE_URL = inject("postgresUrl").replace(/postgres$/, name);
await prepareDatabase();

afterAll(async () => {
  await closeDatabase();
  removeFolders();
});
