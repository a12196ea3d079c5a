import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import pg from "pg";
import { migrate } from "@/lib/platform/migrate";
import { startEmbeddedPostgres } from "../postgres/embedded-postgres";

async function prepareServer(url) {
  const admin = new pg.Client(url);
  await admin.connect();
  // The data is thrown away, so nothing need wait for the disk.
  for (const setting of ["fsync", "synchronous_commit", "full_page_writes"])
    await admin.query(`ALTER SYSTEM SET ${setting} = off`);
  await admin.query("SELECT pg_reload_conf()");
  // Each test file starts from a copy of it.
  await admin.query("CREATE DATABASE migrated");
  await admin.end();
  await migrate(url.replace(/postgres$/, "migrated"));
}

export default async function setUp(project) {
  const home = mkdtempSync(path.join(tmpdir(), "colophon-test-"));
  const postgres = await startEmbeddedPostgres(home, "test-password");
  await prepareServer(postgres.url);
  project.provide("postgresUrl", postgres.url);
  return async () => {
    await postgres.stop();
    rmSync(home, { recursive: true });
  };
}
