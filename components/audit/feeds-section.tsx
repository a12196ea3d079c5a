import { RadioTower } from "lucide-react";
import type { ReactNode } from "react";
import type { Feed } from "@/lib/notifications/feeds/list-feeds";
import { plural } from "@/lib/platform/text";
import { AutoRefresh } from "../ui/auto-refresh";
import { Badge } from "../ui/badge";
import { CommandButton } from "../ui/command-button";
import { EmptyState, Section } from "../ui/page";
import { Time } from "../ui/time";
import { AddFeedButton } from "./add-feed-button";

function FeedItem({ feed, manages }: { feed: Feed; manages: boolean }): ReactNode {
  const { id, label, backlog, behind_since, last_delivered_at, last_error, next_attempt_at } = feed;
  const confirm = {
    title: `Remove the feed to ${label}?`,
    consequence: `It gets no more events${backlog > 0 ? `, nor the ${plural(backlog, "event")} of its backlog` : ""}.`,
    label: "Remove feed",
  };
  return (
    <li className="flex flex-wrap items-center gap-2 px-3 py-2.5">
      <div className="min-w-0 flex-1 basis-64 wrap-anywhere">
        <span className="font-semibold">{label}</span>{" "}
        <Badge tone={last_error ? "error" : backlog > 0 ? "info" : "success"}>
          {last_error ? "Failing" : backlog > 0 ? "Sending" : "Up to date"}
        </Badge>
        <p className="text-small text-muted tabular-nums">
          Backlog: {plural(backlog, "event")}
          {behind_since && (
            <>
              , the oldest from <Time value={behind_since} />
            </>
          )}
          .{" "}
          {last_delivered_at ? (
            <>
              Last delivery <Time value={last_delivered_at} />.
            </>
          ) : (
            "Nothing delivered yet."
          )}
        </p>
        {last_error && (
          <p className="text-small text-error">
            {last_error}{" "}
            {next_attempt_at && (
              <>
                Next attempt: <Time value={next_attempt_at} />.
              </>
            )}
          </p>
        )}
      </div>
      {manages && last_error && (
        <CommandButton command="retryFeed" input={{ id }} done="Trying again." label={`Retry ${label}`}>
          Retry now
        </CommandButton>
      )}
      {manages && (
        <CommandButton
          command="removeFeed"
          input={{ id }}
          variant="ghost"
          confirm={confirm}
          done={`Removed ${label}.`}
          label={`Remove ${label}`}
        >
          Remove
        </CommandButton>
      )}
    </li>
  );
}

export function FeedsSection({ feeds, manages }: { feeds: Feed[]; manages: boolean }): ReactNode {
  return (
    <Section
      title="SIEM feeds"
      description="Each gets every event, in order and at least once, within seconds."
      actions={manages && <AddFeedButton />}
    >
      {feeds.length === 0 ? (
        <EmptyState icon={RadioTower} title="No feeds">
          A feed puts a copy of the trail where this server cannot change it.{" "}
          {!manages && "The security role can add one."}
        </EmptyState>
      ) : (
        <ul className="card divide-y">
          {feeds.map((feed) => (
            <FeedItem key={feed.id} feed={feed} manages={manages} />
          ))}
        </ul>
      )}
      {feeds.some(({ backlog, last_error }) => backlog > 0 && !last_error) && <AutoRefresh />}
    </Section>
  );
}
