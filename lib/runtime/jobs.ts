import { recordEndedGrants } from "@/lib/access/grants/grant-commands";
import { pruneEvents, tendChains } from "@/lib/audit/upkeep/prune-events";
import { runVerification } from "@/lib/audit/upkeep/verify-trail";
import { runDueSuites } from "@/lib/evals/runs/run-due-suites";
import { deliverMessages } from "@/lib/notifications/outbox/deliver-messages";
import { tendOutbox } from "@/lib/notifications/outbox/tend-outbox";
import { postPolicyEvents } from "@/lib/notifications/policy/post-policy-events";
import { sendQualityDigests } from "@/lib/notifications/quality/send-quality-digests";
import { sendDigests } from "@/lib/notifications/send-digests";
import type { JobPayloads } from "@/lib/platform/jobs";
import { recordLapsedExceptions } from "@/lib/policy/exceptions/exception-commands";
import { importHistory } from "@/lib/quality/importing/import-history";
import { importPulls } from "@/lib/quality/importing/import-pulls";
import { scheduleImports } from "@/lib/quality/importing/schedule-imports";
import { settleChanges } from "@/lib/quality/importing/settle-changes";
import { repairIndex, tidyIndex } from "@/lib/search/maintain-index";
import { embedPassages, queueKeptIn } from "@/lib/search/vectors/embed-job";
import { recheckPending } from "@/lib/sources/proposals/recheck-pending";
import { discoverVersions } from "@/lib/sources/sync/discover-versions";
import { runSync } from "@/lib/sources/sync/run-sync";
import { failAbandonedSyncs, scheduleDueSyncs } from "@/lib/sources/sync/schedule-syncs";
import { publishSteps } from "./catalog";
import { loadExample } from "./example/load-example";
import { housekeeping } from "./housekeeping";
import { purgeRemains } from "./purge-remains";

/** Any job may run twice, after a crash, so each is safe to repeat. `signal` asks a long one to stop. */
export const jobs: {
  [Name in keyof JobPayloads]: (payload: JobPayloads[Name], signal: AbortSignal) => Promise<void>;
} = {
  sync_source: ({ syncId }, signal) => runSync(syncId, publishSteps, signal),
  async schedule_syncs() {
    await failAbandonedSyncs();
    await scheduleDueSyncs();
  },
  discover_versions: discoverVersions,
  purge_remains: purgeRemains,
  tidy_index: ({ workspaceId, proposalId }) => tidyIndex(workspaceId, proposalId),
  repair_index: ({ workspaceId, table }) => repairIndex(workspaceId, table),
  embed_passages: ({ workspaceId }, signal) => embedPassages(workspaceId, signal),
  queue_kept_in: () => queueKeptIn(),
  recheck_proposals: ({ workspaceId }) => recheckPending(workspaceId, publishSteps),
  run_due_suites: (_payload, signal) => runDueSuites(signal),
  post_policy_events: postPolicyEvents,
  record_lapsed_exceptions: () => recordLapsedExceptions(),
  send_digests: () => sendDigests(),
  deliver_messages: ({ channelId }, signal) => deliverMessages(channelId, signal),
  tend_outbox: () => tendOutbox(),
  record_ended_grants: () => recordEndedGrants(),
  housekeeping,
  verify_chain: runVerification,
  prune_events: ({ workspaceId }, signal) => pruneEvents(workspaceId, signal),
  tend_chains: () => tendChains(),
  import_history: ({ repositoryId }, signal) => importHistory(repositoryId, signal),
  import_pulls: ({ repositoryId }, signal) => importPulls(repositoryId, signal),
  settle_changes: ({ repositoryId }, signal) => settleChanges(repositoryId, signal),
  schedule_imports: () => scheduleImports(),
  send_quality_digests: () => sendQualityDigests(),
  load_example: ({ workspaceId }, signal) => loadExample(workspaceId, signal),
};

export const crontab = [
  "*/5 * * * * schedule_syncs ?max=1",
  "*/5 * * * * send_digests ?max=1",
  "*/5 * * * * record_ended_grants ?max=1",
  "*/5 * * * * schedule_imports ?max=1",
  "*/5 * * * * send_quality_digests ?max=1",
  "*/15 * * * * queue_kept_in ?max=1",
  "*/15 * * * * run_due_suites ?max=1",
  "*/15 * * * * record_lapsed_exceptions ?max=1",
  "43 * * * * tend_outbox ?max=1",
  "37 3 * * * tend_chains ?max=1",
  "17 3 * * * housekeeping ?max=1",
].join("\n");
