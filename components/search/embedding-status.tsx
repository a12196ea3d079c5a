import type { ReactNode } from "react";
import { plural } from "@/lib/platform/text";
import type { EmbeddingProgress } from "@/lib/search/vectors/progress";
import { AutoRefresh } from "../ui/auto-refresh";
import { Callout } from "../ui/callout";
import { formatNumber } from "../ui/format";
import { ProgressCard } from "../ui/progress-card";

/** Shown while passages wait for their vectors. `live` reloads the page, which one that searches must not do. */
export function EmbeddingStatus({
  progress,
  live,
}: {
  progress: EmbeddingProgress | null;
  live?: boolean;
}): ReactNode {
  if (!progress?.pending) return null;
  const { model, serving, done, pending, error } = progress;
  const meanwhile =
    serving && serving !== model ? `${serving} serves meanwhile.` : "Keywords find the rest meanwhile.";
  if (error)
    return (
      <Callout tone="warning">
        {plural(pending, "passage")} cannot be embedded. {error} It is tried again by itself. {meanwhile}
      </Callout>
    );
  return (
    <ProgressCard
      label="Embedding"
      percent={Math.floor((100 * done) / (done + pending))}
      count={`${formatNumber(done)} of ${formatNumber(done + pending)}`}
    >
      Embedding passages. {meanwhile}
      {live && <AutoRefresh />}
    </ProgressCard>
  );
}
