import { ShieldOff } from "lucide-react";
import type { ReactNode } from "react";
import { ExceptionsTable } from "@/components/policies/exceptions-table";
import { PoliciesFrame } from "@/components/policies/policies-frame";
import { EmptyState, Section } from "@/components/ui/page";
import { loadPolicyPage } from "@/lib/console/policy-page";
import type { PageProps } from "@/lib/console/search-params";
import { LAPSING_DAYS, lapsesSoon, listExceptions } from "@/lib/policy/exceptions/list-exceptions";

export default async function ExceptionsPage(props: PageProps): Promise<ReactNode> {
  const { principal, query, library } = await loadPolicyPage(props, ["statement"]);
  const [live, past] = await Promise.all([listExceptions(library), listExceptions(library, "past")]);
  const groups = Object.entries({
    [`Lapsing within ${LAPSING_DAYS} days`]: live.filter(lapsesSoon),
    Live: live.filter((exception) => !lapsesSoon(exception)),
    Ended: past,
  }).filter(([, exceptions]) => exceptions.length > 0);
  return (
    <PoliciesFrame principal={principal} tab="Exceptions">
      {groups.length === 0 && (
        <EmptyState icon={ShieldOff} title="No exception">
          Ask for one on a statement's page. It goes through Approvals, and always has an end.
        </EmptyState>
      )}
      {groups.map(([label, exceptions]) => (
        <Section key={label} title={label}>
          <ExceptionsTable {...{ principal, query, label, exceptions }} empty={null} />
        </Section>
      ))}
    </PoliciesFrame>
  );
}
