import { hashOf } from "@/lib/platform/crypto";
import { Prisma, type Tx } from "@/lib/platform/db";
import type { EventRecord } from "../event-record";
import { jsonRows, timeSql } from "../event-sql";

/** Calls without a run id are one run until their key pauses this long. */
export const RUN_GAP_MINUTES = 15;
const GAP_MS = RUN_GAP_MINUTES * 60_000;
/** Or a key that never pauses would have one run for life. */
const LONGEST_RUN_MS = 12 * 3600_000;

interface OpenRun {
  id: string;
  actorId: string;
  firstAt: string;
  lastAt: string;
}

const isInRun = ({ kind, surface }: EventRecord): boolean => kind === "tool" && surface !== "console";
const runId = (...parts: string[]): string => hashOf(parts).slice(0, 20);

/** As opposed to a name that an agent sent. */
export const isRunId = (text: string): boolean => /^[\da-f]{20}$/.test(text);

function continues(run: OpenRun, at: string): boolean {
  const [time = 0, first = 0, last = 0] = [at, run.firstAt, run.lastAt].map(Date.parse);
  return time > first - GAP_MS && time < last + GAP_MS && time < first + LONGEST_RUN_MS;
}

async function openRuns(tx: Tx, workspaceId: string, calls: EventRecord[]): Promise<Map<string, OpenRun>> {
  const actorIds = [...new Set(calls.map(({ actor_id }) => actor_id))];
  const since = new Date(Math.min(...calls.map(({ at }) => Date.parse(at))) - GAP_MS);
  const runs = await jsonRows<OpenRun>(
    tx,
    Prisma.sql`
      SELECT run.* FROM unnest(${actorIds}::text[]) AS actor(id), LATERAL (
        SELECT id, "actorId", "firstAt", "lastAt" FROM "Run"
        WHERE "actorId" = actor.id AND "lastAt" > ${timeSql(since)} AND "workspaceId" || '' = ${workspaceId} AND name IS NULL
        ORDER BY "lastAt" DESC LIMIT 1) AS run`,
  );
  return new Map(runs.map((run) => [run.actorId, run]));
}

/** Adds the tool calls to their runs, and gives the run of each by its event's id. */
export async function addToRuns(
  tx: Tx,
  workspaceId: string,
  events: EventRecord[],
): Promise<Map<string, string>> {
  const calls = events.filter(isInRun);
  if (calls.length === 0) return new Map();
  const open = await openRuns(tx, workspaceId, calls);

  function place({ id, run: sent, actor_id: actorId, at }: EventRecord): string {
    // With the actor in it, so that nobody can add calls to another's run.
    if (sent !== null) return runId(workspaceId, actorId, "sent", sent);
    const run = open.get(actorId);
    if (run && continues(run, at)) {
      if (Date.parse(at) > Date.parse(run.lastAt)) run.lastAt = at;
      return run.id;
    }
    const started = { id: runId(workspaceId, actorId, "from", id), actorId, firstAt: at, lastAt: at };
    open.set(actorId, started);
    return started.id;
  }
  const rows = calls.map((call) => {
    const { id, actor_id, actor_name, client, run, at, repeats, outcome, tokens } = call;
    return { id, run_id: place(call), actor_id, actor_name, client, run, at, repeats, outcome, tokens };
  });

  await tx.$executeRaw`
    INSERT INTO "Run" AS r (id, "workspaceId", "actorId", "actorName", client, name, "firstAt", "lastAt", calls, refused, tokens)
    SELECT run_id, ${workspaceId}, min(actor_id), min(actor_name), min(client), min(run), min(at), max(at), sum(repeats),
      coalesce(sum(repeats) FILTER (WHERE outcome <> 'allowed'), 0), coalesce(sum(tokens), 0)
    FROM json_to_recordset(${JSON.stringify(rows)}::json) AS call(run_id text, actor_id text, actor_name text,
      client text, run text, at timestamptz, repeats int, outcome text, tokens int)
    GROUP BY run_id
    ON CONFLICT (id) DO UPDATE SET "firstAt" = least(r."firstAt", excluded."firstAt"),
      "lastAt" = greatest(r."lastAt", excluded."lastAt"), calls = r.calls + excluded.calls,
      refused = r.refused + excluded.refused, tokens = r.tokens + excluded.tokens`;
  return new Map(rows.map(({ id, run_id }) => [id, run_id]));
}
