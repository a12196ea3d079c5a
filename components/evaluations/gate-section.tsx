import Link from "next/link";
import type { ReactNode } from "react";
import type { Principal } from "@/lib/access/principal";
import type { Query } from "@/lib/console/search-params";
import { type GateView, viewGate } from "@/lib/evals/gate";
import { evaluationsPath } from "@/lib/platform/links";
import { plural } from "@/lib/platform/text";
import { gateCodes } from "@/lib/sources/checks/check-catalog";
import type { ProposalSummary } from "@/lib/sources/proposals/list-proposals";
import { DataTable } from "../ui/data-table";
import { Peek } from "../ui/dialog";
import { Section } from "../ui/page";
import { CaseDetails } from "./case-details";
import { CaseTitle, ChangeBadge, rankText } from "./verdicts";

const keyOf = ({ suite, name }: GateView["cases"][number]): string => `${suite}/${name}`;

/** The cases that a proposal improves or breaks. */
export async function GateSection({
  principal,
  proposal,
  query,
}: {
  principal: Principal;
  proposal: ProposalSummary;
  query: Query;
}): Promise<ReactNode> {
  const workspace = principal.workspace.slug;
  const { cases, evaluated_at } = await viewGate(principal, proposal.id);
  if (!evaluated_at)
    return (
      proposal.state === "pending" && (
        <p className="text-small text-muted">
          What it does to search was not evaluated, since no{" "}
          <Link className="link" prefetch={false} href={evaluationsPath(workspace)}>
            suite
          </Link>{" "}
          is on the gate.
        </p>
      )
    );
  const changed = cases.filter(({ change }) => change !== "same");
  const open = changed.find((each) => keyOf(each) === query.get("case"));
  const unexplained =
    proposal.checks.some(({ code }) => gateCodes.includes(code)) &&
    !changed.some(({ change }) => change === "leaks" || change === "broken");
  const outcome = `Searched as if this were live, ${changed.length || "none"} of ${plural(cases.length, "case")} came out otherwise.`;
  return (
    <Section
      title="Evaluation"
      description={`${outcome}${unexplained ? " What the check found concerns documents that you may not read." : ""}`}
    >
      <DataTable
        label="Cases that change"
        rows={changed}
        rowKey={keyOf}
        href={(each) => query.with({ case: keyOf(each) })}
        selected={open && keyOf(open)}
        columns={[
          { label: "Case", grow: true, cell: ({ spec }) => <CaseTitle spec={spec} /> },
          { label: "Suite", from: "md", cell: ({ suite }) => suite },
          {
            label: "Rank before",
            from: "sm",
            numeric: true,
            cell: ({ spec, before }) => before && rankText({ spec, retrieval: before }),
          },
          { label: "Rank after", from: "sm", numeric: true, cell: rankText },
          { label: "Change", cell: ({ change = "same" }) => <ChangeBadge change={change} /> },
        ]}
        empty={null}
      />
      {open?.before && (
        <Peek title={open.spec.task} closeHref={query.with({ case: null })}>
          <CaseDetails
            workspace={workspace}
            spec={open.spec}
            states={[
              {
                title: "With these changes",
                retrieval: open.retrieval,
                unpublished: proposal.state !== "approved",
              },
              { title: "Without them", retrieval: open.before },
            ]}
          />
        </Peek>
      )}
    </Section>
  );
}
