import { FlaskConical } from "lucide-react";
import type { ReactNode } from "react";
import { EvaluationsFrame } from "@/components/evaluations/evaluations-frame";
import { RunsTable } from "@/components/evaluations/runs-table";
import { NewSuiteButton } from "@/components/evaluations/suite-controls";
import { RunBadge } from "@/components/evaluations/verdicts";
import { DataTable } from "@/components/ui/data-table";
import { EmptyState, Section } from "@/components/ui/page";
import { Time } from "@/components/ui/time";
import { can } from "@/lib/access/principal";
import type { PageProps } from "@/lib/console/search-params";
import { requireCaller } from "@/lib/console/session";
import { formatMeasure } from "@/lib/evals/describe-case";
import { viewRuns } from "@/lib/evals/runs/view-runs";
import { listSuites } from "@/lib/evals/suites/list-suites";
import { evaluationsPath } from "@/lib/platform/links";

const RECENT_RUNS = 10;

export default async function EvaluationsPage({ params }: PageProps): Promise<ReactNode> {
  const { principal } = await requireCaller(params, "eval:read");
  const workspace = principal.workspace.slug;
  const [suites, runs] = await Promise.all([listSuites(principal), viewRuns(principal, {}, RECENT_RUNS)]);
  const newSuite = can(principal, "eval:manage") && <NewSuiteButton />;
  return (
    <EvaluationsFrame workspace={workspace} tab="Suites" actions={suites.length > 0 && newSuite}>
      <div className="mb-4">
        <DataTable
          label="Suites"
          rows={suites}
          rowKey={({ name }) => name}
          href={({ name }) => evaluationsPath(workspace, `/suites/${name}`)}
          columns={[
            {
              label: "Suite",
              grow: true,
              cell: ({ name, description }) => (
                <>
                  <span className="font-semibold">{name}</span>{" "}
                  <span className="ml-1 text-muted">{description}</span>
                </>
              ),
            },
            { label: "Cases", numeric: true, from: "sm", cell: ({ cases }) => cases },
            { label: "Gate", from: "md", cell: ({ gate }) => (gate ? "On" : "Off") },
            {
              label: "Result",
              cell: ({ last_run }) =>
                last_run ? <RunBadge {...last_run} /> : <span className="text-muted">Not run yet</span>,
            },
            {
              label: "nDCG",
              numeric: true,
              from: "md",
              cell: ({ last_run }) => formatMeasure(last_run?.figures.ndcg ?? null),
            },
            {
              label: "Last run",
              from: "sm",
              cell: ({ last_run }) => last_run && <Time value={last_run.started_at} />,
            },
          ]}
          empty={
            <EmptyState icon={FlaskConical} title="No suite yet" action={newSuite}>
              A suite holds questions and the documents that must answer them. Every proposal is tried against
              it before it is published.
            </EmptyState>
          }
        />
      </div>
      {runs.length > 0 && (
        <Section title="Recent runs">
          <RunsTable workspace={workspace} runs={runs} withSuite />
        </Section>
      )}
    </EvaluationsFrame>
  );
}
