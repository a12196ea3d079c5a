import Link from "next/link";
import type { ReactNode } from "react";
import { Chart } from "@/components/charts/chart";
import { AskExceptionButton } from "@/components/policies/duty-dialogs";
import { ExceptionsTable } from "@/components/policies/exceptions-table";
import {
  DocumentLink,
  EditRecordLink,
  EnforcementBadge,
  HistoryTable,
  RecordText,
  StandingBadge,
} from "@/components/policies/record-parts";
import { Badges } from "@/components/ui/badge";
import { CodeBlock } from "@/components/ui/code-block";
import { Facts } from "@/components/ui/facts";
import { formatDay, sentenceCase } from "@/components/ui/format";
import { Page, Section } from "@/components/ui/page";
import { listGroups } from "@/lib/access/groups";
import { can } from "@/lib/access/principal";
import { codeIn, loadPolicyPage, recordReading } from "@/lib/console/policy-page";
import type { PageProps } from "@/lib/console/search-params";
import { orNotFound } from "@/lib/console/session";
import { policiesPath } from "@/lib/platform/links";
import { plural } from "@/lib/platform/text";
import { wholeAssemblies } from "@/lib/policy/assemblies";
import { listExceptions } from "@/lib/policy/exceptions/list-exceptions";
import { demandFor, historyOf } from "@/lib/policy/history";
import { recordPage } from "@/lib/policy/records/record-page";
import type { Values } from "@/lib/policy/records/record-types";

const WEEKS = 12;

export default async function StatementPage(props: PageProps<{ code: string }>): Promise<ReactNode> {
  const { caller, principal, workspace, query, library } = await loadPolicyPage(props, [
    "statement",
    "control",
    "assembly",
    "term",
  ]);
  const record = await orNotFound(caller, library.get("statement", await codeIn(props.params)));
  const [history, demand, exceptions, groups] = await Promise.all([
    historyOf(principal, record),
    can(principal, "usage:read") ? demandFor(principal, record, WEEKS) : null,
    listExceptions(library),
    listGroups(principal),
    recordReading(caller, [record]),
  ]);
  const {
    code,
    title,
    rule,
    reason,
    example,
    check,
    enforcement,
    required_actions: actions,
    ...values
  } = record.values;
  const namesIt = (other: { values: { statements: string[] } }): boolean =>
    library.findEach("statement", other.values.statements).includes(record);
  const links = (
    records: { type: "control" | "assembly" | "term"; key: string; values: Values }[],
  ): ReactNode =>
    records.length > 0 &&
    records.map(({ type, key, values: its }) => (
      <p key={key}>
        <Link className="link" prefetch={false} href={recordPage(workspace, type, its)}>
          {its.code ?? its.title}
        </Link>{" "}
        {its.code && its.title}
      </p>
    ));
  const prose = (text: string): ReactNode => (
    <RecordText workspace={workspace} record={record}>
      {text}
    </RecordText>
  );
  const asked = demand?.reduce((sum, { answers }) => sum + answers, 0) ?? 0;

  return (
    <Page
      title={`${code}: ${title}`}
      badges={
        <>
          <EnforcementBadge mode={enforcement} />
          <StandingBadge record={record} />
        </>
      }
      trail={[{ label: "Policies", href: policiesPath(workspace) }]}
      actions={
        <>
          <AskExceptionButton code={code} teams={groups.map(({ name }) => name)} />
          <EditRecordLink principal={principal} record={record} />
        </>
      }
    >
      <div className="grid items-start gap-6 lg:grid-cols-[minmax(0,1fr)_20rem]">
        <div className="flex min-w-0 flex-col gap-3">
          <Section title="Rule">
            <div className="card px-4 py-3">{prose(rule)}</div>
          </Section>
          {reason && <Section title="Reason">{prose(reason)}</Section>}
          {example && <Section title="Example">{prose(example)}</Section>}
          {check && (
            <Section title="Check">
              <CodeBlock label="Command">{check}</CodeBlock>
            </Section>
          )}
          {actions.length > 0 && (
            <Section title="Required actions">
              <ul className="list-disc pl-5 wrap-anywhere">
                {actions.map((action) => (
                  <li key={action}>{action}</li>
                ))}
              </ul>
            </Section>
          )}
          <Section title="Exceptions">
            <ExceptionsTable
              {...{ principal, query }}
              label="Exceptions"
              exceptions={exceptions.filter(({ statement }) => statement === code)}
              empty={<p className="text-muted">None is live.</p>}
            />
          </Section>
          {demand && (
            <Section title="Asked for by agents">
              {asked > 0 ? (
                <Chart
                  low
                  label={`In ${plural(asked, "answer")} over ${WEEKS} weeks`}
                  series={["Answers a week"]}
                  points={demand.map(({ week, answers }) => ({
                    label: formatDay(week, false),
                    values: [answers],
                  }))}
                />
              ) : (
                <p className="text-muted">It was in no answer in the last {WEEKS} weeks.</p>
              )}
            </Section>
          )}
          <Section title="History">
            <HistoryTable {...{ workspace, record, history }} />
          </Section>
        </div>
        <div className="card p-4">
          <Facts
            layout="rows"
            items={{
              Domain: values.domain,
              "Applies to": <Badges items={values.actors} none="Everyone" />,
              Maturity: sentenceCase(values.maturity),
              Approver: values.approver || null,
              Escalation: values.escalation || null,
              Controls: links(library.findEach("control", values.controls)) || (
                <span className="text-muted">None</span>
              ),
              "Part of": links(wholeAssemblies(library).filter(namesIt)),
              Terms: links(library.all("term").filter(namesIt)),
              Owner: record.owner,
              Document: <DocumentLink workspace={workspace} record={record} />,
            }}
          />
        </div>
      </div>
    </Page>
  );
}
