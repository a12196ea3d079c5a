import { ClipboardCheck } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import { PoliciesFrame } from "@/components/policies/policies-frame";
import { AttestationBadge, Confirmed } from "@/components/policies/progress";
import { DataTable } from "@/components/ui/data-table";
import { EmptyState } from "@/components/ui/page";
import { Time } from "@/components/ui/time";
import { loadPolicyPage } from "@/lib/console/policy-page";
import type { PageProps } from "@/lib/console/search-params";
import { unique } from "@/lib/platform/collections";
import { assemblyPath } from "@/lib/platform/links";
import { listAttestations } from "@/lib/policy/attestations/list-attestations";

export default async function AttestationsPage(props: PageProps): Promise<ReactNode> {
  const { principal, workspace, library } = await loadPolicyPage(
    props,
    ["assembly", "statement"],
    "assembly:read",
  );
  const attestations = await listAttestations(library);
  const teams = unique(attestations.map(({ team }) => team)).map((team) => {
    const own = attestations.filter((each) => each.team === team);
    return { team, own, open: own.filter(({ state }) => state !== "confirmed") };
  });
  return (
    <PoliciesFrame principal={principal} tab="Attestations">
      <DataTable
        label="Attestations by team"
        rows={teams.sort((a, b) => (a.open[0]?.due_at ?? "z").localeCompare(b.open[0]?.due_at ?? "z"))}
        rowKey={({ team }) => team}
        columns={[
          { label: "Team", cell: ({ team }) => <span className="font-semibold">{team}</span> },
          { label: "Confirmed", from: "sm", cell: ({ own }) => <Confirmed attestations={own} /> },
          { label: "State", cell: ({ open }) => <AttestationBadge state={open[0]?.state ?? "confirmed"} /> },
          {
            label: "Still to confirm",
            grow: true,
            cell: ({ open }) =>
              open.map(({ assembly, version }) => (
                <Link
                  key={assembly}
                  className="link mr-3"
                  prefetch={false}
                  href={assemblyPath(workspace, assembly)}
                >
                  {assembly} {version}
                </Link>
              )),
          },
          {
            label: "Next due",
            from: "sm",
            cell: ({ open: [next] }) => next && <Time value={new Date(next.due_at)} />,
          },
        ]}
        empty={
          <EmptyState icon={ClipboardCheck} title="No team has been asked">
            On an assembly's page, ask teams to confirm it by a due date. Each new version asks them again.
          </EmptyState>
        }
      />
    </PoliciesFrame>
  );
}
