"use client";

import { useRouter } from "next/navigation";
import { type ReactNode, useEffect } from "react";
import type { SyncJson } from "@/lib/api/present";
import { isRunning, syncStateLabels } from "@/lib/sources/sync/sync-state";
import { formatNumber } from "../ui/format";
import { ProgressCard } from "../ui/progress-card";
import { usePolled } from "../ui/use-polled";

/** Follows a running sync, and refreshes the page when it ends. */
export function SyncProgress({ id, label }: { id: string; label: string }): ReactNode {
  const router = useRouter();
  const { data } = usePolled<SyncJson>(`/syncs/${id}`, (sync) => !isRunning(sync.state));
  const { state = "queued", done = 0, total = 0 } = data ?? {};
  const ended = !isRunning(state);
  useEffect(() => {
    if (ended) router.refresh();
  }, [ended, router]);

  // Reading and indexing each fill half of the bar.
  const percent = ended
    ? 100
    : Math.round((state === "indexing" ? 50 : 0) + (total > 0 ? (50 * done) / total : 0));
  return (
    <ProgressCard
      label={`Sync of ${label}`}
      percent={percent}
      count={
        done + total > 0 && `${formatNumber(done)} ${total > 0 ? `of ${formatNumber(total)}` : "so far"}`
      }
    >
      Syncing {label}: {syncStateLabels[state].toLowerCase()}
    </ProgressCard>
  );
}
