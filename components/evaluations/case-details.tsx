import Link from "next/link";
import type { ReactNode } from "react";
import { blames } from "@/lib/evals/answers/answer-record";
import { describeCheck } from "@/lib/evals/describe-case";
import type { CaseView, RetrievalView } from "@/lib/evals/runs/view-runs";
import { documentPath } from "@/lib/platform/links";
import { versionLabel } from "@/lib/sources/versions";
import { Badge, Badges, toneIcons } from "../ui/badge";
import { Callout } from "../ui/callout";
import { Facts } from "../ui/facts";

const roles = {
  expected: ["success", "Expected"],
  not_above: ["warning", "Must not outrank"],
  never: ["error", "Must never appear"],
} as const;

function Part({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <section aria-label={title} className="flex flex-col gap-1.5">
      <h3 className="font-semibold">{title}</h3>
      {children}
    </section>
  );
}

/** `unpublished`: its documents may have no page yet. */
function Retrieval({
  workspace,
  title,
  retrieval,
  unpublished,
}: {
  workspace: string;
  title: string;
  retrieval: RetrievalView;
  unpublished?: boolean;
}): ReactNode {
  return (
    <Part title={title}>
      {retrieval.faults.length > 0 && (
        <Callout tone="error">
          {retrieval.faults.map((fault) => (
            <p key={fault}>{fault}</p>
          ))}
        </Callout>
      )}
      <ol className="card divide-y">
        {retrieval.results.map(({ role, ...result }, index) => (
          <li key={index} className="flex items-baseline gap-2 px-3 py-2">
            <span className="w-4 shrink-0 text-muted tabular-nums">{index + 1}</span>
            <span className="min-w-0 flex-1 wrap-anywhere">
              {unpublished ? (
                result.path
              ) : (
                <Link
                  className="link"
                  prefetch={false}
                  href={documentPath(workspace, result.source, result.version, result.path)}
                >
                  {result.path}
                </Link>
              )}{" "}
              <span className="text-small text-muted">
                {versionLabel(result)}
                {result.status !== "current" && `, ${result.status}`}
              </span>
            </span>
            {role && <Badge tone={roles[role][0]}>{roles[role][1]}</Badge>}
          </li>
        ))}
        {retrieval.results.length === 0 && (
          <li className="px-3 py-2 text-muted">Nothing that you may read.</li>
        )}
      </ol>
    </Part>
  );
}

function Answer({ title, answer }: { title: string; answer: NonNullable<CaseView["answer"]> }): ReactNode {
  return (
    <Part title={title}>
      {answer.blame && (
        <Callout tone="error">
          <span className="font-semibold">{blames[answer.blame]}.</span> {answer.reason}
        </Callout>
      )}
      <ul className="card divide-y">
        {answer.checks.map((check, index) => (
          <li key={index} className="flex items-start gap-2 px-3 py-2">
            {check.unjudged ? (
              <Badge>Skipped</Badge>
            ) : (
              <Badge
                tone={check.passed ? "success" : "error"}
                icon={toneIcons[check.passed ? "success" : "error"]}
              >
                {check.passed ? "Passes" : "Fails"}
              </Badge>
            )}
            <div className="min-w-0 wrap-anywhere">
              {describeCheck(check)}
              {check.detail && <p className="text-small whitespace-pre-wrap text-muted">{check.detail}</p>}
            </div>
          </li>
        ))}
      </ul>
      <p className="text-small text-muted">
        It took {answer.seconds} s, and {answer.calls.length > 0 ? "made these calls:" : "called no tool."}
      </p>
      {answer.calls.length > 0 && (
        <ol className="card divide-y text-small">
          {answer.calls.map(({ tool, documents }, index) => (
            <li key={index} className="px-3 py-2 wrap-anywhere">
              <code>{tool}</code> <span className="text-muted">{documents.join(", ")}</span>
            </li>
          ))}
        </ol>
      )}
    </Part>
  );
}

export interface CaseState {
  title: string;
  retrieval: RetrievalView;
  answer?: CaseView["answer"];
  unpublished?: boolean;
}

/** What a case wants, then what it got in one state or in two. */
export function CaseDetails({
  workspace,
  spec,
  states,
}: {
  workspace: string;
  spec: CaseView["spec"];
  states: CaseState[];
}): ReactNode {
  const list = (items: string[]): ReactNode =>
    items.length > 0 && items.map((item) => <p key={item}>{item}</p>);
  return (
    <>
      <Facts
        layout="rows"
        items={{
          Name: spec.name,
          "Asked as": <Badges items={spec.groups} none="A member in no group" />,
          Filters: list(Object.entries(spec.filters).map((filter) => filter.join(": "))),
          [spec.within === 1 ? "First" : `In the first ${spec.within}`]: list(spec.expect),
          Snippets: list(spec.snippets),
          Version: spec.version,
          "Not above": list(spec.not_above),
          Never: list(spec.never),
        }}
      />
      {states.map(({ answer, ...state }) => (
        <div key={state.title} className="flex flex-col gap-4">
          {answer && <Answer title={state.title} answer={answer} />}
          {!(answer && states.length > 1) && (
            <Retrieval
              workspace={workspace}
              {...state}
              title={answer ? "A search for the task itself" : state.title}
            />
          )}
        </div>
      ))}
    </>
  );
}
