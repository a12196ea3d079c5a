import { randomUUID } from "node:crypto";
import { runOnce } from "graphile-worker";
import { authenticateKey } from "@/lib/access/authenticate-key";
import { loadMembers } from "@/lib/access/load-principal";
import { runCommand } from "@/lib/commands/run-command";
import { makeFolder, writeFiles } from "@/lib/ingest/connectors/testing/temporary-folder";
import { databaseUrl, db } from "@/lib/platform/db";
import { jobLogger } from "@/lib/platform/job-logger";
import { readSecret } from "@/lib/platform/keyring";
import { systemContext } from "@/lib/platform/request-context";
import { callTool } from "@/lib/tools/call-tool";
import { commands } from "../catalog";
import { jobs } from "../jobs";

/** Runs the jobs that are due, or with `delayed` every waiting job, and fails if one did. */
export async function runJobs({ delayed = false } = {}) {
  if (delayed)
    await db()
      .$executeRaw`SELECT graphile_worker.reschedule_jobs(array_agg(id), run_at => now()) FROM graphile_worker.jobs`;
  const { signal } = new AbortController();
  const taskList = Object.fromEntries(
    Object.entries(jobs).map(([name, job]) => [name, (payload) => job(payload, signal)]),
  );
  // A run may end while the next job waits for its queue to be released.
  do {
    await runOnce({ connectionString: databaseUrl(), logger: jobLogger, noHandleSignals: true, taskList });
    const failed = await db()
      .$queryRaw`SELECT task_identifier, last_error FROM graphile_worker.jobs WHERE last_error IS NOT NULL`;
    if (failed.length > 0) throw new Error(JSON.stringify(failed));
  } while (
    await db().$executeRaw`
    SELECT FROM graphile_worker.jobs WHERE queue_name ~ '^(repository|vectors|policy):' AND run_at <= now()`
  );
}

/** Loads its principal afresh for each action, as a request does. */
function actor(load, extra = {}) {
  const call = async (tool, args) => (await callTool(tool, await load(), args)).output;
  return {
    ...extra,
    caller: load,
    principal: async () => (await load()).principal,
    run: async (name, input = {}) => runCommand(commands[name], await load(), input),
    call,
    find: async (query, more = {}) =>
      (await call("search_docs", { query, ...more })).results.map(({ path }) => path),
    read: async (source, path) => (await call("read_doc", { source, path })).text,
  };
}

export function keyActor(secret, headers = {}, extra = {}) {
  const context = () => ({ ...systemContext(), surface: "rest", address: extra.address ?? "127.0.0.1" });
  return actor(
    () => authenticateKey(new Headers({ authorization: `Bearer ${secret}`, ...headers }), context()),
    { secret, ...extra },
  );
}

/** A new workspace, and shorthand for the people, keys and sources in it. */
export async function scenario() {
  const slug = `test-${randomUUID().slice(0, 8)}`;
  const { id: workspaceId } = await keyActor(readSecret("operator-key")).run("createWorkspace", { slug });
  const operator = keyActor(readSecret("operator-key"), { "colophon-workspace": slug });

  async function finished(syncId) {
    await runJobs();
    return db().sync.findUniqueOrThrow({
      where: { id: syncId },
      include: { skipped: { orderBy: { path: "asc" } }, proposal: true },
    });
  }

  return {
    slug,
    workspaceId,
    operator,
    finished,
    async person(role, teams = []) {
      const memberships = { create: { workspaceId, role } };
      const data = {
        name: `Example ${role}`,
        email: `${randomUUID()}@example.com`,
        passwordHash: "",
        memberships,
      };
      const { id } = await db().user.create({ data });
      await operator.run("updateMember", { id, role, teams });
      const load = async () => ({
        ...systemContext(),
        surface: "console",
        principal: (await loadMembers(db(), { workspaceId, userId: id }))[0],
      });
      return actor(load, { id, email: data.email });
    },
    /** A key that works: if it is held, the operator approves it. */
    async key(options = {}, by = operator) {
      const { id, secret, request } = await by.run("createKey", {
        name: "agent",
        scopes: ["doc:read"],
        ...options,
      });
      if (request) await operator.run("approveRequest", { id: request });
      return keyActor(secret, {}, { id });
    },
    /** Adds a folder of `files` and syncs it. It publishes by itself unless the rules say otherwise. */
    async source(files, rules = {}) {
      const folder = makeFolder(files);
      const { name, version, sync } = await operator.run("addSource", {
        location: folder,
        name: "docs",
        owner: "platform",
        publish: "auto",
        ...rules,
      });
      return {
        folder,
        first: await finished(sync),
        async sync(changes = {}, by = operator) {
          writeFiles(folder, changes);
          return finished((await by.run("requestSync", { source: name, version })).syncs[0].id);
        },
      };
    },
    events: (where = {}) => db().event.findMany({ where: { workspaceId, ...where }, orderBy: { id: "asc" } }),
  };
}

/** The code and message of the error that a promise must reject with. */
export function refusal(promise) {
  return promise.then(
    (value) => Promise.reject(new Error(`Expected a refusal, got ${JSON.stringify(value)}`)),
    ({ code, message }) => ({ code, message }),
  );
}

export const codeOf = async (promise) => (await refusal(promise)).code;

/** Makes every write of an event fail while `work` runs. */
export async function withBrokenTrail(work) {
  await db().$executeRaw`ALTER TABLE "Event" ADD CONSTRAINT broken CHECK (false) NOT VALID`;
  try {
    return await work();
  } finally {
    await db().$executeRaw`ALTER TABLE "Event" DROP CONSTRAINT broken`;
  }
}
