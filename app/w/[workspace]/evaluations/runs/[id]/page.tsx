import type { ReactNode } from "react";
import { ComparedCases, RunCases } from "@/components/evaluations/run-cases";
import { describeSubject } from "@/components/evaluations/runs-table";
import { RunBadge } from "@/components/evaluations/verdicts";
import { Facts } from "@/components/ui/facts";
import { Filters } from "@/components/ui/filters";
import { Page, Section } from "@/components/ui/page";
import { Time } from "@/components/ui/time";
import { type PageProps, readQuery } from "@/lib/console/search-params";
import { orNotFound, requireCaller } from "@/lib/console/session";
import { viewerTimeZone } from "@/lib/console/viewer-zone";
import { formatMeasure, HIDDEN_CASES, measureNames, measures } from "@/lib/evals/describe-case";
import { comparableRuns, compareRuns } from "@/lib/evals/runs/compare-runs";
import { viewRun } from "@/lib/evals/runs/view-runs";
import { suiteNames } from "@/lib/evals/suites/find-suite";
import { evaluationsPath } from "@/lib/platform/links";

function Figure({ value, other }: { value: string | number; other?: string | number }): ReactNode {
  return (
    <span className="flex items-baseline gap-2">
      <span className="text-heading font-semibold">{value}</span>
      {other !== undefined && other !== value && <span className="text-small text-muted">from {other}</span>}
    </span>
  );
}

export default async function RunPage({
  params,
  searchParams,
}: PageProps<{ id: string }>): Promise<ReactNode> {
  const caller = await requireCaller(params, "eval:read");
  const { principal } = caller;
  const { workspace, id } = await params;
  const run = await orNotFound(caller, viewRun(principal, id));
  const [others, suites, query, timeZone] = await Promise.all([
    comparableRuns(principal, run),
    suiteNames(principal.workspace.id),
    readQuery(searchParams),
    viewerTimeZone(),
  ]);
  const otherId = query.oneOf(
    "with",
    others.map((other) => other.id),
  );
  const comparison = otherId ? await compareRuns(principal, otherId, id) : null;
  const [figures, earlier] = [run.figures, comparison?.before.figures];
  const moment = new Intl.DateTimeFormat("en", { dateStyle: "medium", timeStyle: "medium", timeZone });
  const options = others.map((other) => ({
    value: other.id,
    label: [other.model ?? [], other.prompt ?? [], moment.format(other.createdAt)].flat().join(", "),
  }));
  const suite = { label: run.suite, href: evaluationsPath(workspace, `/suites/${run.suite}`) };

  return (
    <Page
      title={`Run of ${run.suite}`}
      badges={<RunBadge {...run} />}
      description={
        <>
          {describeSubject(run)}. Started by {run.started_by} <Time value={run.started_at} />, with{" "}
          {run.embeddings ? `keywords and ${run.embeddings}` : "keywords alone"}.
        </>
      }
      trail={[
        { label: "Evaluations", href: evaluationsPath(workspace) },
        ...(suites.includes(run.suite) ? [suite] : []),
      ]}
    >
      <div className="mb-4">
        <Facts
          layout="strip"
          items={{
            [run.kind === "answers" ? "Answers that pass" : "Cases that pass"]: (
              <Figure value={figures.passed} other={earlier?.passed} />
            ),
            ...Object.fromEntries(
              measureNames.map((name) => [
                measures[name],
                <Figure
                  key={name}
                  value={formatMeasure(figures[name])}
                  other={earlier && formatMeasure(earlier[name])}
                />,
              ]),
            ),
            Leaks: <Figure value={figures.leaks} other={earlier?.leaks} />,
          }}
        />
      </div>
      <Section
        title="Cases"
        description={`${run.partial ? HIDDEN_CASES : "Scored on the documents that you may read."}${comparison ? ` The other run: ${describeSubject(comparison.before)}, ${moment.format(comparison.before.started_at)}.` : ""}`}
      >
        {options.length > 0 && (
          <Filters selects={[{ name: "with", label: "Compare with", unset: "Compare with…", options }]} />
        )}
        {comparison ? (
          <ComparedCases {...{ workspace, comparison, query }} />
        ) : (
          <RunCases {...{ workspace, run, query }} />
        )}
      </Section>
    </Page>
  );
}
