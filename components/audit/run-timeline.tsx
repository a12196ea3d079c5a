import clsx from "clsx";
import Link from "next/link";
import type { ReactNode } from "react";
import type { OutcomeReport } from "@/lib/audit/event-record";
import type { EventView } from "@/lib/audit/list-events";
import type { Query } from "@/lib/console/search-params";
import { plural } from "@/lib/platform/text";
import { formatIn } from "../charts/span-labels";
import { formatDuration, formatNumber } from "../ui/format";
import { askedIn, OutcomeBadge } from "./event-labels";

const PAUSE_SHOWN_MS = 60_000;
const DOCUMENTS_NAMED = 3;

function describeReport({ cited, misled, conflicts, guessed }: OutcomeReport): string {
  const counts = { cited, "misled by": misled, "conflicts found": conflicts, guessed };
  return Object.entries(counts)
    .flatMap(([what, list]) => (list.length > 0 ? `${what}: ${list.length}` : []))
    .join(", ");
}

function resultOf({ reason, details }: EventView): string | null {
  if (reason) return reason;
  if (details?.report) return describeReport(details.report);
  const names = (details?.documents ?? []).map(({ source, path }) => `${source}:${path}`);
  const more = names.length > DOCUMENTS_NAMED ? `, and ${names.length - DOCUMENTS_NAMED} more` : "";
  const weak = details?.useful === false ? (names.length > 0 ? "Little of use: " : "Nothing found") : "";
  return weak + names.slice(0, DOCUMENTS_NAMED).join(", ") + more || null;
}

export function RunTimeline({
  events,
  query,
  timeZone,
}: {
  events: EventView[];
  query: Query;
  timeZone: string;
}): ReactNode {
  return (
    <ol aria-label="Timeline" className="card overflow-hidden">
      {events.map((event, index) => {
        const { id, at, action, outcome, latency_ms, tokens } = event;
        const pause = Date.parse(at) - Date.parse(events[index - 1]?.at ?? at);
        const cost = [
          tokens !== null && plural(tokens, "token"),
          latency_ms !== null && `${formatNumber(latency_ms)} ms`,
        ];
        return (
          <li key={id} className="not-first:border-t">
            {pause >= PAUSE_SHOWN_MS && (
              <p className="border-b bg-panel px-4 py-1 text-small text-muted">
                {formatDuration(pause)} later
              </p>
            )}
            <Link
              data-row
              href={query.with({ event: id })}
              scroll={false}
              prefetch={false}
              className={clsx(
                "flex gap-4 px-4 py-2 -outline-offset-2 hover:bg-hover/60",
                query.get("event") === id && "bg-hover",
              )}
            >
              <time dateTime={at} className="pt-px text-small text-muted tabular-nums">
                {formatIn(timeZone, "second", new Date(at))}
              </time>
              <span className="min-w-0 flex-1 wrap-anywhere">
                <span className="line-clamp-2">
                  <code className="text-small font-semibold">{action}</code> {askedIn(event)}{" "}
                  {outcome !== "allowed" && <OutcomeBadge event={event} />}
                </span>
                <span className="line-clamp-2 text-small text-muted">{resultOf(event)}</span>
              </span>
              <span className="pt-px text-small whitespace-nowrap text-muted tabular-nums max-sm:hidden">
                {cost.filter(Boolean).join(", ")}
              </span>
            </Link>
          </li>
        );
      })}
    </ol>
  );
}
