import { spawnSync } from "node:child_process";
import { chmodSync, writeFileSync } from "node:fs";
import path from "node:path";
import { afterAll, afterEach, expect, it, vi } from "vitest";
import { makeFolder, removeFolders } from "@/lib/ingest/connectors/testing/temporary-folder";
import { accountForPostgres, POSTGRES_MAJOR, postgresBinaries, systemFolders } from "./binaries";

const account = accountForPostgres();
const release = `${POSTGRES_MAJOR}.1`;

afterEach(() => vi.unstubAllEnvs());
afterAll(removeFolders);

/** A folder of programs that only tell their version. */
function installed(versions: Record<string, string>, before = ""): string {
  const folder = makeFolder();
  chmodSync(folder, 0o755);
  for (const [name, version] of Object.entries(versions)) {
    writeFileSync(path.join(folder, name), `#!/bin/sh\n${before}\necho "${name} (PostgreSQL) ${version}"\n`);
    chmodSync(path.join(folder, name), 0o755);
  }
  return folder;
}

const both = (version: string, before?: string) => installed({ initdb: version, postgres: version }, before);

it("looks in Debian's folder, then in the absolute folders on PATH", () => {
  expect(systemFolders(["/opt/a/bin", "", ".", "bin", "/opt/b/bin"].join(path.delimiter))).toEqual([
    `/usr/lib/postgresql/${POSTGRES_MAJOR}/bin`,
    "/opt/a/bin",
    "/opt/b/bin",
  ]);
});

it("takes the first Postgres on the machine that has our major version", () => {
  const first = both(`${release} (Debian ${release}-1)`);
  expect(postgresBinaries(account, [makeFolder(), first, both(release)])).toBe(first);
});

it.each([
  ["an older major version", () => both(`${POSTGRES_MAJOR - 3}.${POSTGRES_MAJOR}`)],
  ["a newer major version", () => both(`${POSTGRES_MAJOR + 1}.0`)],
  ["a beta", () => both(`${POSTGRES_MAJOR}beta1`)],
  ["client programs without a server", () => installed({ initdb: release })],
  ["a server without initdb", () => installed({ postgres: release })],
  ["a server of another version than its initdb", () => installed({ initdb: release, postgres: "15.1" })],
  ["programs that fail", () => both(release, "trap 'exit 1' EXIT")],
  ["programs that need our environment", () => both(release, '[ -n "$EXAMPLE_LIBRARIES" ] || exit 127')],
])("passes over %s", (_case, unusable) => {
  vi.stubEnv("EXAMPLE_LIBRARIES", "/opt/lib");
  const usable = both(release);
  expect(postgresBinaries(account, [unusable(), usable])).toBe(usable);
});

it.runIf(account)("passes over programs that root can run and the database's account cannot", () => {
  const [closed, open] = [both(release), both(release)];
  chmodSync(closed, 0o700);
  expect(postgresBinaries(account, [closed, open])).toBe(open);
});

it("falls back to the npm package, which has the same major version", () => {
  const server = path.join(postgresBinaries(account, [both("15.1")]), "postgres");
  const { stdout } = spawnSync(server, ["--version"], { ...account, cwd: "/", encoding: "utf8" });
  expect(stdout).toContain(`(PostgreSQL) ${POSTGRES_MAJOR}.`);
});
