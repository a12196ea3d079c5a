import type { ReactNode } from "react";
import { BATCH_SIZE, countUnsealed } from "@/lib/audit/chain/seal-events";
import { plural } from "@/lib/platform/text";
import { Callout } from "../ui/callout";

/** After an upgrade, or while no worker runs, the newest events are not in any list or figure yet. */
export async function SealingNotice({ workspaceId }: { workspaceId: string }): Promise<ReactNode> {
  const waiting = await countUnsealed(workspaceId);
  if (waiting < BATCH_SIZE) return null;
  return (
    <Callout tone="warning">
      {plural(waiting, "newer event")} still wait for the worker to seal them, and do not show here yet.
    </Callout>
  );
}
