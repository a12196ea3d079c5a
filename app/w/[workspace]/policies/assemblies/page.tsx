import { ListOrdered } from "lucide-react";
import type { ReactNode } from "react";
import { NewRecordLink, PoliciesFrame } from "@/components/policies/policies-frame";
import { Confirmed } from "@/components/policies/progress";
import { StandingBadge } from "@/components/policies/record-parts";
import { DataTable } from "@/components/ui/data-table";
import { sentenceCase } from "@/components/ui/format";
import { EmptyState } from "@/components/ui/page";
import { loadPolicyPage } from "@/lib/console/policy-page";
import type { PageProps } from "@/lib/console/search-params";
import { assemblyPath } from "@/lib/platform/links";
import { wholeAssemblies } from "@/lib/policy/assemblies";
import { listAttestations } from "@/lib/policy/attestations/list-attestations";

export default async function AssembliesPage(props: PageProps): Promise<ReactNode> {
  const { principal, workspace, library } = await loadPolicyPage(
    props,
    ["assembly", "statement"],
    "assembly:read",
  );
  const attestations = await listAttestations(library);
  return (
    <PoliciesFrame principal={principal} tab="Assemblies" creates="assembly">
      <DataTable
        label="Assemblies"
        rows={wholeAssemblies(library)}
        rowKey={({ revisionId }) => revisionId}
        href={({ values }) => assemblyPath(workspace, values.code)}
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
          { label: "Type", from: "md", cell: ({ values }) => sentenceCase(values.type) },
          { label: "Version", cell: ({ values }) => values.version },
          { label: "Statements", from: "md", numeric: true, cell: ({ values }) => values.statements.length },
          {
            label: "Teams confirmed",
            from: "sm",
            cell: ({ values }) => (
              <Confirmed attestations={attestations.filter(({ assembly }) => assembly === values.code)} />
            ),
          },
        ]}
        empty={
          <EmptyState
            icon={ListOrdered}
            title="No assembly yet"
            action={<NewRecordLink principal={principal} type="assembly" />}
          >
            An assembly puts statements in order as a policy, a standard or a procedure. Agents get it as a
            signed bundle.
          </EmptyState>
        }
      />
    </PoliciesFrame>
  );
}
