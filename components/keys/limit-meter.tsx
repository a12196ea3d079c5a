import clsx from "clsx";
import type { ReactNode } from "react";
import { type LimitUse, NEAR_LIMIT } from "@/lib/access/keys/key-activity";
import { formatNumber } from "../ui/format";

/** The busiest minute of the last 24 hours, against the key's limit. */
export function LimitMeter({
  use: { peak, limited },
  limit,
}: {
  use: LimitUse;
  limit: number | null;
}): ReactNode {
  if (limit === null) return <span className="text-muted">No limit</span>;
  const share = Math.min(1, peak / limit);
  return (
    <span className="inline-flex items-center gap-2 tabular-nums">
      <span aria-hidden className="h-1.5 w-10 overflow-hidden rounded-full bg-border">
        <span
          className={clsx(
            "block h-full",
            limited > 0 ? "bg-error-fill" : share >= NEAR_LIMIT ? "bg-warning-fill" : "bg-accent",
          )}
          style={{ width: `${peak > 0 ? Math.max(share * 100, 6) : 0}%` }}
        />
      </span>
      {formatNumber(peak)} of {formatNumber(limit)}
    </span>
  );
}
