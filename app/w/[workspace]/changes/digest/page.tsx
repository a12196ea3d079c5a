import { Mail } from "lucide-react";
import type { ReactNode } from "react";
import { AddDigestButton } from "@/components/quality/add-digest-button";
import { QualityFrame } from "@/components/quality/quality-frame";
import { statusBadge } from "@/components/settings/channels-section";
import { AutoRefresh } from "@/components/ui/auto-refresh";
import { Callout } from "@/components/ui/callout";
import { CommandButton } from "@/components/ui/command-button";
import { DataTable } from "@/components/ui/data-table";
import { EmptyState, Section } from "@/components/ui/page";
import { Time } from "@/components/ui/time";
import type { PageProps } from "@/lib/console/search-params";
import { requireCaller } from "@/lib/console/session";
import { type Digest, listDigests } from "@/lib/notifications/quality/list-digests";
import { qualityMessage } from "@/lib/notifications/quality/quality-message";
import { settings } from "@/lib/platform/settings";
import { standingsOf } from "@/lib/quality/dashboard/compare-groups";

function actionsOf({ id, label }: Digest): ReactNode {
  return (
    <div className="flex justify-end gap-1">
      <CommandButton command="sendDigest" input={{ id }} variant="ghost" done="The digest is on its way.">
        Send now
      </CommandButton>
      <CommandButton
        command="removeDigest"
        input={{ id }}
        variant="ghost"
        done={`Removed ${label}.`}
        confirm={{
          title: `Remove ${label}?`,
          consequence: "It gets no more weekly digests.",
          label: "Remove",
        }}
      >
        Remove
      </CommandButton>
    </div>
  );
}

export default async function DigestPage({ params }: PageProps): Promise<ReactNode> {
  const { principal: viewer } = await requireCaller(params, "repo:manage");
  const [digests, preview, { names }] = await Promise.all([
    listDigests(viewer),
    qualityMessage(viewer.workspace, null, new Date()),
    standingsOf(viewer.workspace.id),
  ]);
  return (
    <QualityFrame viewer={viewer} tab="Digest">
      <div className="flex max-w-4xl flex-col gap-4">
        <Section
          title="Weekly digest"
          description="Sent each Monday, by webhook or mail."
          actions={<AddDigestButton teams={names.team} mailIsSetUp={settings().mail !== null} />}
        >
          {digests.map(
            ({ id, label, last_error }) =>
              last_error && (
                <Callout key={id} tone="warning">
                  {label}: {last_error}
                </Callout>
              ),
          )}
          <DataTable
            label="Receivers"
            rows={digests}
            rowKey={({ id }) => id}
            columns={[
              {
                label: "Receiver",
                grow: true,
                cell: ({ label }) => <span className="font-semibold">{label}</span>,
              },
              { label: "About", from: "sm", cell: ({ team }) => team ?? "The organisation" },
              {
                label: "Last delivery",
                from: "md",
                cell: ({ last_delivered_at: at }) => (at ? <Time value={at} /> : "Never"),
              },
              { label: "Status", from: "sm", cell: statusBadge },
              { label: "Actions", hideLabel: true, cell: actionsOf },
            ]}
            empty={
              <EmptyState icon={Mail} title="Nobody gets it yet">
                Add a Slack webhook or a mail address, for one team or for all.
              </EmptyState>
            }
          />
        </Section>
        <Section title="What it would say today">
          <div className="card flex flex-col gap-2 p-4">
            <h3 className="font-semibold">{preview.title}</h3>
            <ul className="flex list-disc flex-col gap-1.5 pl-5 wrap-anywhere">
              {preview.lines.map(({ text }) => (
                <li key={text}>{text}</li>
              ))}
            </ul>
          </div>
        </Section>
      </div>
      {digests.some(({ status }) => status === "sending") && <AutoRefresh />}
    </QualityFrame>
  );
}
