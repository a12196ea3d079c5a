import { Scale } from "lucide-react";
import type { ReactNode } from "react";
import { FacetList } from "@/components/policies/facet-list";
import { NewRecordLink, PoliciesFrame } from "@/components/policies/policies-frame";
import { EnforcementBadge, StandingBadge } from "@/components/policies/record-parts";
import { DataTable } from "@/components/ui/data-table";
import { Filters } from "@/components/ui/filters";
import { EmptyState } from "@/components/ui/page";
import { Pager } from "@/components/ui/pager";
import { loadPolicyPage } from "@/lib/console/policy-page";
import type { PageProps } from "@/lib/console/search-params";
import { statementPath } from "@/lib/platform/links";
import { pageOf } from "@/lib/platform/paging";
import { countFacets, facetNames, passes, searchRecords } from "@/lib/policy/search-records";

export default async function StatementsPage(props: PageProps): Promise<ReactNode> {
  const { principal, workspace, query, library } = await loadPolicyPage(props, ["statement"]);
  const filters = Object.fromEntries(facetNames.map((name) => [name, query.get(name)]));
  const matches = await searchRecords(library, "statement", query.get("q")?.slice(0, 2000));
  const page = pageOf(
    matches.filter((statement) => passes(statement, filters)),
    query.page,
  );
  return (
    <PoliciesFrame principal={principal} tab="Statements" creates="statement">
      {library.all("statement").length === 0 ? (
        <EmptyState
          icon={Scale}
          title="No statement yet"
          action={<NewRecordLink principal={principal} type="statement" />}
        >
          A statement is one rule with a code. Write one here, import a spreadsheet, or keep them in git.
        </EmptyState>
      ) : (
        <div className="grid items-start gap-4 lg:grid-cols-[12rem_minmax(0,1fr)]">
          <FacetList facets={countFacets(matches, filters)} query={query} />
          <div className="flex min-w-0 flex-col gap-3">
            <Filters search="Search statements" />
            <DataTable
              label="Statements"
              rows={page.rows}
              rowKey={({ revisionId }) => revisionId}
              href={({ values }) => statementPath(workspace, values.code)}
              columns={[
                { label: "Code", cell: ({ values }) => <span className="font-semibold">{values.code}</span> },
                {
                  label: "Title",
                  grow: true,
                  cell: (record) => (
                    <>
                      <StandingBadge record={record} /> {record.values.title}
                    </>
                  ),
                },
                { label: "Domain", from: "lg", cell: ({ values }) => values.domain },
                {
                  label: "Enforcement",
                  from: "sm",
                  cell: ({ values }) => <EnforcementBadge mode={values.enforcement} />,
                },
              ]}
              empty={
                <EmptyState icon={Scale} title="No statement matches">
                  Try other words, or take a facet off.
                </EmptyState>
              }
            />
            <Pager of={page} query={query} />
          </div>
        </div>
      )}
    </PoliciesFrame>
  );
}
