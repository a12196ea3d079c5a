import { EventEmitter } from "node:events";
import { run, type Task, type WorkerEvents } from "graphile-worker";
import pg from "pg";
import { databaseUrl, db } from "@/lib/platform/db";
import { jobLogger } from "@/lib/platform/job-logger";
import { enqueue } from "@/lib/platform/jobs";
import { traced } from "@/lib/platform/tracing";
import { crontab, jobs } from "./jobs";
import { keepSealing } from "./keep-sealing";

const CONCURRENCY = 4;
const RESCUE_INTERVAL_MS = 5000;

/**
 * The queue would leave a killed worker's jobs locked for four hours. Each worker holds a Postgres lock
 * for as long as it lives, so jobs whose worker's lock is free can be released at once.
 */
async function rescueJobs(): Promise<void> {
  await db().$executeRaw`
    SELECT graphile_worker.force_unlock_workers(array_agg(locked_by))
    FROM (SELECT DISTINCT locked_by FROM graphile_worker.jobs WHERE locked_by IS NOT NULL) AS workers
    WHERE pg_try_advisory_xact_lock(hashtextextended(locked_by, 0))`;
}

/** Runs jobs until the returned function is called. `onLost` fires if the database goes away. */
export async function startWorker(onLost: (error: unknown) => void): Promise<() => Promise<void>> {
  const stopping = new AbortController();
  const taskList = Object.fromEntries(
    Object.entries(jobs).map(([name, job]): [string, Task] => [
      name,
      (payload) => {
        const parent = (payload as { traceparent?: string } | null)?.traceparent;
        return traced(`job ${name}`, { kind: "consumer", parent }, () =>
          job(payload as never, stopping.signal),
        );
      },
    ]),
  );
  const lifeline = new pg.Client({ connectionString: databaseUrl() }).on("error", onLost);
  await lifeline.connect();
  const events = new EventEmitter() as WorkerEvents;
  events.on("pool:create", ({ workerPool }) => {
    lifeline.query("SELECT pg_advisory_lock(hashtextextended($1, 0))", [workerPool.id]).catch(onLost);
  });

  await rescueJobs();
  await enqueue(db(), "housekeeping", {}, { key: "housekeeping" });
  const runner = await run({
    connectionString: databaseUrl(),
    concurrency: CONCURRENCY,
    maxPoolSize: CONCURRENCY + 1,
    pollInterval: 1000,
    noHandleSignals: true,
    logger: jobLogger,
    taskList,
    crontab,
    events,
  });
  const rescuer = setInterval(() => void rescueJobs().catch(onLost), RESCUE_INTERVAL_MS);
  const sealing = keepSealing(stopping.signal);

  return async () => {
    clearInterval(rescuer);
    stopping.abort(new Error("The worker is stopping; the job will run again."));
    await Promise.all([runner.stop(), sealing]);
    await lifeline.end();
  };
}
