import { Route } from "lucide-react";
import type { ReactNode } from "react";
import { AuditFrame } from "@/components/audit/audit-frame";
import { RunsTable } from "@/components/audit/runs-table";
import { CursorPager } from "@/components/ui/cursor-pager";
import { Filters } from "@/components/ui/filters";
import { EmptyState } from "@/components/ui/page";
import { RUN_GAP_MINUTES } from "@/lib/audit/derived/runs";
import { listRunners, listRuns } from "@/lib/audit/list-runs";
import { type PageProps, readQuery } from "@/lib/console/search-params";
import { requireCaller } from "@/lib/console/session";

export default async function RunsPage({ params, searchParams }: PageProps): Promise<ReactNode> {
  const { principal } = await requireCaller(params, "audit:read");
  const query = await readQuery(searchParams);
  const { runs, next } = await listRuns(principal, {
    actor_id: query.get("actor"),
    before: query.get("before"),
  });
  const options = (await listRunners(principal)).map(({ id, name }) => ({ value: id, label: name }));
  return (
    <AuditFrame principal={principal} tab="Runs">
      {options.length > 0 && <Filters selects={[{ name: "actor", label: "Agent", options }]} />}
      <RunsTable
        workspace={principal.workspace.slug}
        runs={runs}
        empty={
          <EmptyState icon={Route} title="No runs yet">
            An agent's calls are one run if it sends the same Colophon-Run header, or else until its key
            pauses for {RUN_GAP_MINUTES} minutes.
          </EmptyState>
        }
      />
      <CursorPager query={query} next={next} />
    </AuditFrame>
  );
}
