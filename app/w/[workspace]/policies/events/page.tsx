import { Webhook } from "lucide-react";
import type { ReactNode } from "react";
import { AddReceiverButton } from "@/components/policies/duty-dialogs";
import { PoliciesFrame } from "@/components/policies/policies-frame";
import { statusBadge } from "@/components/settings/channels-section";
import { CommandButton } from "@/components/ui/command-button";
import { DataTable } from "@/components/ui/data-table";
import { EmptyState, Section } from "@/components/ui/page";
import { listGroups } from "@/lib/access/groups";
import { loadPolicyPage } from "@/lib/console/policy-page";
import type { PageProps } from "@/lib/console/search-params";
import { listPolicyWebhooks } from "@/lib/notifications/policy/policy-webhooks";
import { settings } from "@/lib/platform/settings";

export default async function PolicyEventsPage(props: PageProps): Promise<ReactNode> {
  const { principal } = await loadPolicyPage(props, [], "policy:manage");
  const [webhooks, groups] = await Promise.all([listPolicyWebhooks(principal), listGroups(principal)]);
  const add = (
    <AddReceiverButton
      teams={groups.flatMap(({ name, mine }) => (mine ? name : []))}
      mailIsSetUp={settings().mail !== null}
    />
  );
  return (
    <PoliciesFrame principal={principal} tab="Events">
      <Section
        title="Receivers"
        description="Each is told when a statement changes, an assembly is published, or an exception is granted or ends."
        actions={webhooks.length > 0 && add}
      >
        <DataTable
          label="Receivers"
          rows={webhooks}
          rowKey={({ id }) => id}
          columns={[
            { label: "Receiver", cell: ({ label }) => label },
            { label: "Hears as", from: "sm", cell: ({ team }) => team ?? "Any member" },
            {
              label: "Status",
              grow: true,
              cell: (webhook) => (
                <>
                  {statusBadge(webhook)} {webhook.last_error}
                </>
              ),
            },
            {
              label: "Actions",
              hideLabel: true,
              cell: ({ id, label }) => (
                <CommandButton
                  command="removePolicyWebhook"
                  input={{ id }}
                  variant="ghost"
                  done="Removed."
                  confirm={{
                    title: `Remove ${label}?`,
                    consequence: "Events that wait for it are dropped.",
                    label: "Remove",
                  }}
                >
                  Remove
                </CommandButton>
              ),
            },
          ]}
          empty={
            <EmptyState icon={Webhook} title="No receiver yet" action={add}>
              Agents need none: they subscribe to a resource at /mcp/policy.
            </EmptyState>
          }
        />
      </Section>
    </PoliciesFrame>
  );
}
