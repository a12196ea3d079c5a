import { db, type Tx } from "./db";
import { currentScope } from "./request-scope";

/** Every background job and its payload. lib/runtime/jobs.ts says what runs each. */
export interface JobPayloads {
  sync_source: { syncId: string };
  schedule_syncs: object;
  discover_versions: { sourceId: string };
  purge_remains: { workspaceId: string; sourceId: string };
  tidy_index: { workspaceId: string; proposalId: string };
  repair_index: { workspaceId: string; table: string };
  embed_passages: { workspaceId: string };
  queue_kept_in: object;
  recheck_proposals: { workspaceId: string };
  run_due_suites: object;
  post_policy_events: { workspaceId: string; events: object[]; at: string };
  record_lapsed_exceptions: object;
  send_digests: object;
  deliver_messages: { channelId: string };
  tend_outbox: object;
  record_ended_grants: object;
  housekeeping: object;
  verify_chain: { workspaceId: string; checkpoint?: object };
  tend_chains: object;
  prune_events: { workspaceId: string };
  import_history: { repositoryId: string };
  import_pulls: { repositoryId: string };
  settle_changes: { repositoryId: string };
  schedule_imports: object;
  send_quality_digests: object;
  load_example: { workspaceId: string };
}

interface JobOptions {
  /** Jobs of one queue run one at a time. */
  queue?: string;
  /** Replaces a waiting job with the same key. */
  key?: string;
  delaySeconds?: number;
}

/** Inside a transaction, the job exists only if the transaction commits. It continues the running trace. */
export async function enqueue<Name extends keyof JobPayloads>(
  tx: Tx,
  name: Name,
  payload: JobPayloads[Name],
  { queue, key, delaySeconds = 0 }: JobOptions = {},
): Promise<void> {
  const traceparent = currentScope()?.traceparent ?? undefined;
  await tx.$executeRaw`
    SELECT graphile_worker.add_job(${name}, ${JSON.stringify({ ...payload, traceparent })}::json,
      queue_name => ${queue ?? null}::text, job_key => ${key ?? null}::text, max_attempts => 5,
      run_at => now() + make_interval(secs => ${delaySeconds}))`;
}

/** Jobs that are running or due. Those set for later, or given up on, are left out. */
export async function countPendingJobs(): Promise<number> {
  const [row] = await db().$queryRaw<{ count: number }[]>`
    SELECT count(*)::int AS count FROM graphile_worker.jobs
    WHERE locked_at IS NOT NULL OR (run_at <= now() AND attempts < max_attempts)`;
  return row?.count ?? 0;
}
