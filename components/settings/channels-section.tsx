import { Bell } from "lucide-react";
import type { ReactNode } from "react";
import type { GroupSummary } from "@/lib/access/groups";
import { can, type Principal } from "@/lib/access/principal";
import type { Query } from "@/lib/console/search-params";
import { type ChannelStatus, type ChannelSummary, listChannels } from "@/lib/notifications/list-channels";
import { settings } from "@/lib/platform/settings";
import { AutoRefresh } from "../ui/auto-refresh";
import { Badge, type Tone } from "../ui/badge";
import { Callout } from "../ui/callout";
import { CommandButton } from "../ui/command-button";
import { DataTable } from "../ui/data-table";
import { Peek } from "../ui/dialog";
import { Facts } from "../ui/facts";
import { sentenceCase } from "../ui/format";
import { EmptyState, Section } from "../ui/page";
import { Time } from "../ui/time";
import { AddChannelButton } from "./channel-dialogs";

const statusTones: Record<ChannelStatus, Tone> = {
  unused: "neutral",
  sending: "info",
  retrying: "warning",
  delivered: "success",
  failed: "error",
};

export function statusBadge({ status }: Pick<ChannelSummary, "status">): ReactNode {
  return <Badge tone={statusTones[status]}>{sentenceCase(status)}</Badge>;
}

function lastDelivery({ lastDeliveredAt }: ChannelSummary): ReactNode {
  return lastDeliveredAt ? <Time value={lastDeliveredAt} /> : <span className="text-muted">Never</span>;
}

function ChannelPeek({ channel, closeHref }: { channel: ChannelSummary; closeHref: string }): ReactNode {
  const { id, label, team, status, lastError, nextAttemptAt } = channel;
  return (
    <Peek title={label} description={`Hears about the sources owned by ${team}.`} closeHref={closeHref}>
      {lastError && <Callout tone={statusTones[status]}>{lastError}</Callout>}
      <Facts
        layout="rows"
        items={{
          Status: statusBadge(channel),
          "Sent by": sentenceCase(channel.kind),
          "At most": sentenceCase(channel.every),
          "Last delivery": lastDelivery(channel),
          Waiting: channel.backlog,
          "Next attempt": status === "retrying" && nextAttemptAt && <Time value={nextAttemptAt} />,
        }}
      />
      <div className="flex gap-2 border-t pt-4">
        <CommandButton command="testChannel" input={{ id }} done="The test message is on its way.">
          Send a test
        </CommandButton>
        <CommandButton
          command="removeChannel"
          input={{ id }}
          variant="danger"
          done={`Removed ${label}.`}
          confirm={{
            title: `Remove ${label}?`,
            consequence: `It gets no more digests for ${team}, and the messages that wait for it are dropped.`,
            label: "Remove",
          }}
        >
          Remove channel
        </CommandButton>
      </div>
    </Peek>
  );
}

export async function ChannelsSection({
  principal,
  groups,
  query,
}: {
  principal: Principal;
  groups: GroupSummary[];
  query: Query;
}): Promise<ReactNode> {
  const channels = await listChannels(principal);
  const channel = channels.find(({ id }) => id === query.get("channel"));
  const teams = groups.filter(({ mine }) => mine || can(principal, "source:oversee")).map(({ name }) => name);
  return (
    <Section
      title="Notifications"
      description="A channel gets a digest of its team's failing syncs, due reviews and waiting approvals."
      actions={teams.length > 0 && <AddChannelButton teams={teams} mailIsSetUp={settings().mail !== null} />}
    >
      <DataTable
        label="Channels"
        rows={channels}
        rowKey={({ id }) => id}
        href={({ id }) => query.with({ channel: id })}
        selected={channel?.id}
        columns={[
          {
            label: "Channel",
            grow: true,
            cell: ({ label }) => <span className="font-semibold">{label}</span>,
          },
          { label: "Team", from: "sm", cell: ({ team }) => team },
          { label: "At most", from: "md", cell: ({ every }) => sentenceCase(every) },
          { label: "Last delivery", from: "md", cell: lastDelivery },
          { label: "Waiting", from: "md", numeric: true, cell: ({ backlog }) => backlog },
          { label: "Status", cell: statusBadge },
        ]}
        empty={
          <EmptyState icon={Bell} title="No channels yet">
            {teams.length > 0
              ? "Add a Slack webhook or a mail address, and owners hear of trouble without opening the console."
              : "A channel belongs to a team, and you are in none. An admin can add you to one."}
          </EmptyState>
        }
      />
      {channel && <ChannelPeek channel={channel} closeHref={query.with({ channel: null })} />}
      {channels.some(({ status }) => status === "sending") && <AutoRefresh />}
    </Section>
  );
}
