import { setTimeout as sleep } from "node:timers/promises";
import { BATCH_SIZE, sealBatch, workspacesToSeal } from "@/lib/audit/chain/seal-events";
import { wakeFeeds } from "@/lib/notifications/outbox/feed-messages";
import { log } from "@/lib/platform/log";

const PAUSE_MS = 1000;

function complain(error: unknown): number {
  log().error({ err: error }, "events were not sealed; the next round tries again");
  return 0;
}

/** A batch for each workspace in turn, so that one long backlog holds up no other. True if more is waiting. */
async function sealRound(): Promise<boolean> {
  const sealed = [];
  for (const workspaceId of await workspacesToSeal())
    sealed.push(await sealBatch(workspaceId).catch(complain));
  await wakeFeeds();
  return sealed.includes(BATCH_SIZE);
}

/** Beside the job queue, where long syncs could keep it waiting. Resolves once it has been stopped. */
export async function keepSealing(signal: AbortSignal): Promise<void> {
  while (!signal.aborted) {
    const isBehind = await sealRound().catch(complain);
    if (!isBehind) await sleep(PAUSE_MS, undefined, { signal }).catch(() => undefined);
  }
  // So that a stopped instance leaves nothing unsealed.
  await sealRound().catch(complain);
}
