import type { ReactNode } from "react";
import { AccessFrame } from "@/components/access/access-frame";
import { ClearanceForm, CreateLabelButton } from "@/components/access/label-forms";
import { SensitivityBadge } from "@/components/sources/source-badges";
import { Badges } from "@/components/ui/badge";
import { CommandButton } from "@/components/ui/command-button";
import { DataTable } from "@/components/ui/data-table";
import { Peek } from "@/components/ui/dialog";
import { sentenceCase } from "@/components/ui/format";
import { Section } from "@/components/ui/page";
import { DEFAULT_LABEL } from "@/lib/access/default-label";
import { listGroups } from "@/lib/access/groups";
import { listLabels } from "@/lib/access/labels";
import { loadAccessPage } from "@/lib/console/access-page";
import type { PageProps } from "@/lib/console/search-params";
import { listSources } from "@/lib/sources/list-sources";

export default async function LabelsPage(props: PageProps): Promise<ReactNode> {
  const { principal, workspace, query } = await loadAccessPage(props);
  const [labels, sources] = await Promise.all([listLabels(principal.workspace.id), listSources(principal)]);
  const groups = (await listGroups(principal)).map(({ name }) => name);
  const open = labels.find(({ name }) => name === query.get("label"));
  return (
    <AccessFrame workspace={workspace} tab="Labels">
      <Section
        title="Sensitivity labels"
        description="To read a document, one of your groups must be cleared for each of its labels."
        actions={<CreateLabelButton groups={groups} />}
      >
        <DataTable
          label="Sensitivity labels"
          rows={labels}
          rowKey={({ id }) => id}
          href={({ name }) => query.with({ label: name })}
          selected={open?.id}
          columns={[
            {
              label: "Label",
              cell: ({ name, everyone }) => <SensitivityBadge label={name} limited={!everyone} />,
            },
            {
              label: "Cleared",
              grow: true,
              cell: (label) => (
                <Badges items={label.groups} none={label.everyone ? "Everyone in the workspace" : "Nobody"} />
              ),
            },
            {
              label: "Embeddings endpoint",
              from: "md",
              cell: ({ allowedOut }) => (allowedOut ? "Allowed out" : "Kept in"),
            },
            {
              label: "Whole sources",
              from: "sm",
              numeric: true,
              cell: ({ name }) => sources.filter(({ rules }) => rules.sensitivity === name).length,
            },
          ]}
          empty={null}
        />
      </Section>
      {open && (
        <Peek
          title={sentenceCase(open.name)}
          description="Clearing fewer holds at once. Clearing more waits for approval."
          closeHref={query.with({ label: null })}
        >
          <ClearanceForm key={open.id} label={open} groups={groups} />
          <div className="flex flex-wrap items-center gap-x-4 gap-y-2 border-t pt-4">
            <p className="min-w-0 flex-1 basis-56">
              <span className="font-semibold">{open.allowedOut ? "Allowed out" : "Kept in"}.</span> If search
              uses an embeddings endpoint,{" "}
              {open.allowedOut
                ? "these documents may be sent to it."
                : "these documents are never sent to it, and only keywords find them."}
            </p>
            <CommandButton
              command="allowLabelOut"
              input={{ label: open.name, allowed_out: !open.allowedOut }}
              done="Saved."
              confirm={
                open.allowedOut
                  ? undefined
                  : {
                      title: `Allow ${open.name} documents out?`,
                      consequence:
                        "Their text will be sent to any embeddings endpoint that the operator sets, and cannot be called back.",
                      label: "Allow out",
                    }
              }
            >
              {open.allowedOut ? "Keep in" : "Allow out"}
            </CommandButton>
          </div>
          {open.name !== DEFAULT_LABEL && (
            <div className="border-t pt-4">
              <CommandButton
                command="deleteLabel"
                input={{ label: open.name }}
                variant="danger"
                done={`Deleted ${open.name}.`}
                confirm={{
                  title: `Delete ${open.name}?`,
                  consequence: "A file that names it from then on is held back.",
                  label: "Delete label",
                }}
              >
                Delete label
              </CommandButton>
            </div>
          )}
        </Peek>
      )}
    </AccessFrame>
  );
}
