import { Download } from "lucide-react";
import type { ReactNode } from "react";
import { AskTeamsButton } from "@/components/policies/duty-dialogs";
import { AttestationBadge } from "@/components/policies/progress";
import {
  EditRecordLink,
  EnforcementBadge,
  HistoryTable,
  RecordText,
  StandingBadge,
  StatementLinks,
} from "@/components/policies/record-parts";
import { Badge } from "@/components/ui/badge";
import { classesOf } from "@/components/ui/button";
import { CommandButton } from "@/components/ui/command-button";
import { DataTable } from "@/components/ui/data-table";
import { sentenceCase } from "@/components/ui/format";
import { Page, Section } from "@/components/ui/page";
import { Time } from "@/components/ui/time";
import { listGroups } from "@/lib/access/groups";
import { can } from "@/lib/access/principal";
import { codeIn, loadPolicyPage, recordReading } from "@/lib/console/policy-page";
import type { PageProps } from "@/lib/console/search-params";
import { orNotFound } from "@/lib/console/session";
import { policiesPath } from "@/lib/platform/links";
import { getWholeAssembly } from "@/lib/policy/assemblies";
import { listAttestations } from "@/lib/policy/attestations/list-attestations";
import { historyOf } from "@/lib/policy/history";

export default async function AssemblyPage(props: PageProps<{ code: string }>): Promise<ReactNode> {
  const { caller, principal, workspace, library } = await loadPolicyPage(
    props,
    ["assembly", "statement"],
    "assembly:read",
  );
  const { record, statements } = await orNotFound(
    caller,
    getWholeAssembly(library, await codeIn(props.params)),
  );
  const [history, attestations, groups] = await Promise.all([
    historyOf(principal, record),
    listAttestations(library),
    listGroups(principal),
    recordReading(caller, [record, ...statements]),
  ]);
  const { code, title, type, version, description } = record.values;
  const manages = can(principal, "policy:manage");
  return (
    <Page
      narrow
      title={`${code}: ${title}`}
      badges={
        <>
          <Badge>{sentenceCase(type)}</Badge>
          <Badge tone="info">Version {version}</Badge>
          <StandingBadge record={record} />
        </>
      }
      trail={[
        { label: "Policies", href: policiesPath(workspace) },
        { label: "Assemblies", href: policiesPath(workspace, "/assemblies") },
      ]}
      actions={
        <>
          <a
            download
            className={classesOf("secondary")}
            href={policiesPath(workspace, `/file/bundle?${new URLSearchParams({ code })}`)}
          >
            <Download /> Signed bundle
          </a>
          <EditRecordLink principal={principal} record={record} />
        </>
      }
    >
      {description && (
        <RecordText workspace={workspace} record={record}>
          {description}
        </RecordText>
      )}
      <Section title="Statements">
        <ol className="card divide-y">
          {statements.map((statement, index) => (
            <li key={statement.key} className="flex gap-3 px-4 py-3">
              <span className="w-4 shrink-0 text-muted tabular-nums">{index + 1}</span>
              <div className="flex min-w-0 flex-1 flex-col gap-1">
                <div className="flex flex-wrap items-center gap-2 font-semibold">
                  <StatementLinks workspace={workspace} statements={[statement]} />
                  <EnforcementBadge mode={statement.values.enforcement} />
                  <StandingBadge record={statement} />
                </div>
                <RecordText workspace={workspace} record={statement}>
                  {statement.values.rule}
                </RecordText>
              </div>
            </li>
          ))}
        </ol>
      </Section>
      <Section
        title={`Attestations of version ${version}`}
        actions={manages && <AskTeamsButton code={code} teams={groups.map(({ name }) => name)} />}
      >
        <DataTable
          label="Attestations"
          rows={attestations.filter(({ assembly }) => assembly === code)}
          rowKey={({ team }) => team}
          columns={[
            { label: "Team", cell: ({ team }) => team },
            { label: "State", cell: ({ state }) => <AttestationBadge state={state} /> },
            {
              label: "When",
              grow: true,
              from: "sm",
              cell: ({ confirmed_at, confirmed_by, due_at }) => (
                <>
                  {confirmed_by ? `By ${confirmed_by}` : "Due"}{" "}
                  <Time value={new Date(confirmed_at ?? due_at)} />
                </>
              ),
            },
            {
              label: "Actions",
              hideLabel: true,
              numeric: true,
              cell: ({ team, state, mine }) => (
                <span className="inline-flex gap-1 py-1">
                  {mine && state !== "confirmed" && (
                    <CommandButton
                      command="confirmAttestation"
                      input={{ assembly: code, team, version }}
                      label={`Confirm for ${team}`}
                      done="Confirmed."
                      confirm={{
                        title: `Confirm ${code} ${version} for ${team}?`,
                        consequence:
                          "You state that your team has read this version and follows it. That stays on record under your name.",
                        label: "Confirm",
                        variant: "primary",
                      }}
                    >
                      Confirm
                    </CommandButton>
                  )}
                  {manages && (
                    <CommandButton
                      command="stopAttestation"
                      input={{ assembly: code, team }}
                      variant="ghost"
                      label={`Stop asking ${team}`}
                      done={`${team} is no longer asked.`}
                    >
                      <span>
                        Stop<span className="max-sm:hidden"> asking</span>
                      </span>
                    </CommandButton>
                  )}
                </span>
              ),
            },
          ]}
          empty={<p className="text-muted">No team has been asked to confirm it.</p>}
        />
      </Section>
      <Section title="History">
        <HistoryTable {...{ workspace, record, history }} />
      </Section>
    </Page>
  );
}
