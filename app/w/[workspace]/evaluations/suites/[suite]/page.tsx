import { FlaskConical, Plus } from "lucide-react";
import type { ReactNode } from "react";
import { CaseDetails } from "@/components/evaluations/case-details";
import { EditCaseForm, NewCaseButton } from "@/components/evaluations/case-forms";
import { RunsTable } from "@/components/evaluations/runs-table";
import {
  RunSuiteButton,
  SuiteSettingsButton,
  SuiteYamlButton,
} from "@/components/evaluations/suite-controls";
import { SuiteTrend } from "@/components/evaluations/suite-trend";
import { CaseBadge, CaseTitle } from "@/components/evaluations/verdicts";
import { Badge } from "@/components/ui/badge";
import { CommandButton } from "@/components/ui/command-button";
import { DataTable } from "@/components/ui/data-table";
import { Peek } from "@/components/ui/dialog";
import { EmptyState, Page, Section } from "@/components/ui/page";
import { listGroups } from "@/lib/access/groups";
import { can } from "@/lib/access/principal";
import { type PageProps, readQuery } from "@/lib/console/search-params";
import { orNotFound, requireCaller } from "@/lib/console/session";
import { viewerTimeZone } from "@/lib/console/viewer-zone";
import { describeSchedule, measureNames } from "@/lib/evals/describe-case";
import { viewRuns } from "@/lib/evals/runs/view-runs";
import type { CaseSpec } from "@/lib/evals/suite-format";
import { writeSuite } from "@/lib/evals/suite-yaml";
import { findSuite, specOf } from "@/lib/evals/suites/find-suite";
import { canonicalJson } from "@/lib/platform/crypto";
import { db } from "@/lib/platform/db";
import { evaluationsPath } from "@/lib/platform/links";

const RUNS_IN_TREND = 30;
const RUNS_LISTED = 15;

export default async function SuitePage({
  params,
  searchParams,
}: PageProps<{ suite: string }>): Promise<ReactNode> {
  const caller = await requireCaller(params, "eval:read");
  const { principal } = caller;
  const { workspace, suite: name } = await params;
  const suite = await specOf(
    db(),
    principal,
    await orNotFound(caller, findSuite(db(), principal.workspace.id, name)),
  );
  const [trend, runs, groupList, query] = await Promise.all([
    viewRuns(principal, { suite: name, kind: "retrieval", saved: true }, RUNS_IN_TREND),
    viewRuns(principal, { suite: name }, RUNS_LISTED),
    listGroups(principal),
    readQuery(searchParams),
  ]);
  const { cases, description, every_hours, gate } = suite;
  const groups = groupList.map((group) => group.name);
  const manages = can(principal, "eval:manage");
  const open = cases.find((spec) => spec.name === query.get("case"));
  const addCase = manages && (
    <NewCaseButton suite={name} groups={groups} variant={cases.length > 0 ? "secondary" : "primary"}>
      <Plus /> Add case
    </NewCaseButton>
  );
  function lastResult(spec: CaseSpec): ReactNode {
    const view = trend[0]?.cases.find(
      (each) => each.name === spec.name && canonicalJson(each.spec) === canonicalJson(spec),
    );
    return view ? <CaseBadge view={view} /> : <span className="text-muted">Not run yet</span>;
  }

  return (
    <Page
      title={name}
      badges={
        <>
          <Badge tone={gate ? "info" : "neutral"}>{gate ? "On the gate" : "Off the gate"}</Badge>
          <Badge>{describeSchedule(every_hours)}</Badge>
        </>
      }
      description={description}
      trail={[{ label: "Evaluations", href: evaluationsPath(workspace) }]}
      actions={
        <>
          {cases.length > 0 && <SuiteYamlButton suite={name} yaml={writeSuite(suite)} />}
          {manages && <SuiteSettingsButton suite={name} saved={{ description, every_hours, gate }} />}
          {cases.length > 0 && can(principal, "eval:run") && <RunSuiteButton suite={name} />}
        </>
      }
    >
      {trend.length > 1 && (
        <SuiteTrend
          workspace={workspace}
          runs={trend}
          timeZone={await viewerTimeZone()}
          measure={query.oneOf("measure", measureNames) ?? "ndcg"}
        />
      )}
      <Section title="Cases" actions={cases.length > 0 && addCase}>
        <DataTable
          label="Cases"
          rows={cases}
          rowKey={(spec) => spec.name}
          href={(spec) => query.with({ case: spec.name })}
          selected={open?.name}
          columns={[
            { label: "Task", grow: true, cell: (spec) => <CaseTitle spec={spec} /> },
            {
              label: "Expects",
              from: "lg",
              cell: ({ expect, never }) => (
                <span className="block max-w-80 truncate text-muted">
                  {[...expect, ...never.map((reference) => `never ${reference}`)].join(", ") ||
                    "Anything of use"}
                </span>
              ),
            },
            {
              label: "Asked as",
              from: "md",
              cell: (spec) => spec.groups.join(", ") || <span className="text-muted">No group</span>,
            },
            { label: "Last run", cell: lastResult },
          ]}
          empty={
            <EmptyState icon={FlaskConical} title="No case yet" action={addCase}>
              Add one here, or save a query from Search or from the watch list.
            </EmptyState>
          }
        />
      </Section>
      {runs.length > 0 && (
        <Section title="Runs">
          <RunsTable workspace={workspace} runs={runs} />
        </Section>
      )}
      {open && (
        <Peek title={manages ? "Edit the case" : open.task} closeHref={query.with({ case: null })}>
          {manages ? (
            <>
              <EditCaseForm key={open.name} suite={name} spec={open} groups={groups} />
              <div className="border-t pt-4">
                <CommandButton
                  command="deleteCase"
                  input={{ suite: name, case: open.name }}
                  variant="danger"
                  done="Deleted the case."
                  confirm={{
                    title: `Delete ${open.name}?`,
                    consequence: "Proposals will no longer be tried against it. Past runs keep it.",
                    label: "Delete case",
                  }}
                >
                  Delete case
                </CommandButton>
              </div>
            </>
          ) : (
            <CaseDetails workspace={workspace} spec={open} states={[]} />
          )}
        </Peek>
      )}
    </Page>
  );
}
