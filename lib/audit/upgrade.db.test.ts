// What the first release stored must open whole.
import { readFileSync } from "node:fs";
import pg from "pg";
import { expect, inject, it } from "vitest";
import { daysFromNow } from "@/lib/access/end-time";
import { describeMoment } from "@/lib/investigation/moment";
import { replayCall } from "@/lib/investigation/replay";
import { listChannels } from "@/lib/notifications/list-channels";
import { closeDatabase } from "@/lib/platform/db";
import { readSecret } from "@/lib/platform/keyring";
import { prepareDatabase } from "@/lib/runtime/prepare-database";
import { keyActor, refusal } from "@/lib/runtime/testing/scenario";
import { summarizeUsage } from "@/lib/usage/summarize-usage";
import { verifyChain } from "./chain/verify-chain";
import { listEvents } from "./list-events";
import { exportLines, verifyLines } from "./testing/trail";

const FIRST = "20261221000000_initial";

const stored = `
  CREATE TABLE _prisma_migrations (id varchar(36) PRIMARY KEY, checksum varchar(64) NOT NULL, finished_at timestamptz,
    migration_name varchar(255) NOT NULL, logs text, rolled_back_at timestamptz,
    started_at timestamptz NOT NULL DEFAULT now(), applied_steps_count integer NOT NULL DEFAULT 0);
  INSERT INTO _prisma_migrations (id, checksum, migration_name) VALUES ('1', '', '${FIRST}');
  INSERT INTO "Workspace" (id, slug, name) VALUES ('w', 'main', 'Example');
  INSERT INTO "Group" VALUES ('g', 'w', 'platform');
  INSERT INTO "Label" VALUES ('l', 'w', 'internal', 0, true);
  INSERT INTO "Channel" (id, "workspaceId", "teamId", kind, label, trusted, "everyHours")
    VALUES ('c', 'w', 'g', 'email', 'team@example.com', false, 24);
  INSERT INTO "Source" (id, "workspaceId", slug, "ownerId", class, "labelId", "readerIds", publish, "reviewEveryDays", "syncEveryHours", "createdAt")
    VALUES ('s', 'w', 'docs', 'g', 'reference', 'l', '{}', 'auto', 90, 0, now() - interval '9 days');
  INSERT INTO "SourceVersion" (id, "sourceId", name, kind, location, trusted, "liveRelease") VALUES ('v', 's', 'latest', 'hosted', '', true, 2);
  INSERT INTO "Proposal" (id, "versionId", kind, state, "baseRelease", hash, message, checks, "requesterId", "requesterName")
    SELECT n, 'v', 'edit', 'approved', n - 1, '', '', '[]', '', '' FROM generate_series(1, 2) AS n;
  INSERT INTO "Release" VALUES ('s', 1, '1', now() - interval '8 days'), ('s', 2, '2', now() - interval '4 days');
  INSERT INTO "Event" ("workspaceId", at, "requestId", kind, action, outcome, reason, surface, "actorType", "actorId", "actorName", "latencyMs", tokens, details)
    SELECT 'w', now() - interval '2 days', 'r', 'tool', 'search_docs', 'allowed', NULL, 'mcp', 'mcp_tool', 'k', 'agent', 12, 100,
      '{"arguments": {"query": "retries"}, "result_hash": "00", "documents": [{"source": "docs", "version": "latest", "path": "a.md", "release": 2, "revision": "x", "status": "current"}]}'::jsonb
    FROM generate_series(1, 2100)
    UNION ALL SELECT 'w', now() - interval '1 day', 'r', 'tool', 'read_doc', 'denied', 'Rate limit reached. Retry in 9 s.', 'rest', 'api_key', 'k', 'agent', NULL, NULL, '{}'
    UNION ALL SELECT 'w', now() - interval '1 day', 'r', 'tool', 'read_doc', 'invalid', 'input: Not an object.', 'rest', 'api_key', 'k', 'agent', NULL, NULL, '{"arguments": 7}'`;

it("seals, counts and finds the events of the first release, and knows its releases", async () => {
  const url = `${process.env.DATABASE_URL}_released`;
  for (const [server, sql] of [
    [inject("postgresUrl"), `CREATE DATABASE ${new URL(url).pathname.slice(1)}`],
    [url, readFileSync(`prisma/migrations/${FIRST}/migration.sql`, "utf8") + stored],
  ]) {
    const client = new pg.Client(server);
    await client.connect();
    await client.query(sql).finally(() => client.end());
  }
  await switchDatabase(url);
  const operator = keyActor(readSecret("operator-key"));
  const viewer = await operator.principal();

  expect(await verifyChain("w")).toMatchObject({ valid: true, earlier: 2102 });
  expect(await verifyLines(await exportLines(operator))).toMatchObject({ valid: true, earlier: 2102 });
  const { total } = await summarizeUsage(viewer, { days: 7, time_zone: "UTC", by: "key", limit: 5 });
  expect(total).toEqual({
    calls: 2102,
    tokens: 210_000,
    errors: 1,
    denials: 0,
    limit_hits: 1,
    latency: { p50: 12, p95: 12, p99: 12 },
  });
  const [{ id }] = (await listEvents(viewer, { q: "retries", source: "docs" })).events;
  expect(await replayCall(await operator.caller(), id)).toMatchObject({
    intact: true,
    state: "gone",
    permissions: null,
  });
  expect(await listChannels(viewer)).toMatchObject([{ team: "platform", label: "team@example.com" }]);

  const moment = async (days, key) => describeMoment(await operator.caller(), { at: daysFromNow(days), key });
  const releases = [];
  for (const days of [-8.5, -6, -1, 0]) releases.push((await moment(days)).versions[0]?.release);
  expect(releases).toEqual([undefined, 1, 2, 2]);
  expect((await refusal(moment(-1, viewer.id))).message).toContain("Access is known only from");
});

async function switchDatabase(url) {
  await closeDatabase();
  for (const name of ["pool", "agent-pool", "prisma", "counters"])
    Reflect.deleteProperty(globalThis, Symbol.for(`colophon.${name}`));
  process.env.DATABASE_URL = url;
  await prepareDatabase();
}
