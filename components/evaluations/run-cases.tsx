import type { ReactNode } from "react";
import type { Query } from "@/lib/console/search-params";
import { blames } from "@/lib/evals/answers/answer-record";
import { formatMeasure } from "@/lib/evals/describe-case";
import type { ComparedCase, Comparison } from "@/lib/evals/runs/compare-runs";
import type { CaseView, RunView } from "@/lib/evals/runs/view-runs";
import { DataTable } from "../ui/data-table";
import { Peek } from "../ui/dialog";
import { CaseDetails } from "./case-details";
import { CaseBadge, CaseTitle, ChangeBadge, rankText } from "./verdicts";

const none = <p className="text-muted">It has no case that you may see.</p>;
const urgencyOf = ({ passed, retrieval, spec }: CaseView): number =>
  4 * Math.sign(retrieval.leaks.length) + (passed ? 0 : 2 + Number(spec.critical));

export function RunCases({
  workspace,
  run,
  query,
}: {
  workspace: string;
  run: RunView;
  query: Query;
}): ReactNode {
  const open = run.cases.find(({ name }) => name === query.get("case"));
  const ofAgent = run.kind === "answers";
  return (
    <>
      <DataTable
        label="Cases"
        rows={run.cases.toSorted((a, b) => urgencyOf(b) - urgencyOf(a))}
        rowKey={({ name }) => name}
        href={({ name }) => query.with({ case: name })}
        selected={open?.name}
        columns={[
          { label: "Task", grow: true, cell: ({ spec }) => <CaseTitle spec={spec} /> },
          {
            label: ofAgent ? "Where the fault lies" : "Fault",
            from: ofAgent ? "sm" : "lg",
            cell: ({ answer, retrieval }) => (
              <span className="block max-w-96 truncate">
                {ofAgent ? answer?.blame && blames[answer.blame] : retrieval.faults[0]}
              </span>
            ),
          },
          { label: "Rank", numeric: true, from: "sm", cell: rankText },
          {
            label: "nDCG",
            numeric: true,
            from: "md",
            cell: ({ retrieval }) => formatMeasure(retrieval.ndcg),
          },
          { label: "Result", cell: (view) => <CaseBadge view={view} /> },
        ]}
        empty={none}
      />
      {open && (
        <Peek title={open.spec.task} closeHref={query.with({ case: null })}>
          <CaseDetails
            workspace={workspace}
            spec={open.spec}
            states={[{ ...open, title: ofAgent ? "The answer" : "What was served" }]}
          />
        </Peek>
      )}
    </>
  );
}

function Outcome({ view }: { view: CaseView | null }): ReactNode {
  const rank = view?.retrieval.rank;
  const note = view?.answer ? view.answer.blame && blames[view.answer.blame] : rank && `rank ${rank}`;
  return (
    view && (
      <>
        <CaseBadge view={view} /> <span className="ml-1 text-muted">{note}</span>
      </>
    )
  );
}

export function ComparedCases({
  workspace,
  comparison,
  query,
}: {
  workspace: string;
  comparison: Comparison;
  query: Query;
}): ReactNode {
  const open = comparison.cases.find(({ name }) => name === query.get("case"));
  const specOf = ({ before, after }: ComparedCase): CaseView["spec"] => ((after ?? before) as CaseView).spec;
  return (
    <>
      <DataTable
        label="Comparison"
        rows={comparison.cases}
        rowKey={({ name }) => name}
        href={({ name }) => query.with({ case: name })}
        selected={open?.name}
        columns={[
          { label: "Task", grow: true, cell: (each) => <CaseTitle spec={specOf(each)} /> },
          { label: "The other run", from: "sm", cell: ({ before }) => <Outcome view={before} /> },
          { label: "This run", from: "sm", cell: ({ after }) => <Outcome view={after} /> },
          { label: "Change", cell: ({ change }) => <ChangeBadge change={change} /> },
        ]}
        empty={none}
      />
      {open && (
        <Peek title={specOf(open).task} closeHref={query.with({ case: null })}>
          <CaseDetails
            workspace={workspace}
            spec={specOf(open)}
            states={[
              ...(open.after ? [{ ...open.after, title: "This run" }] : []),
              ...(open.before ? [{ ...open.before, title: "The other run" }] : []),
            ]}
          />
        </Peek>
      )}
    </>
  );
}
