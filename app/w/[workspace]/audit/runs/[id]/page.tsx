import Link from "next/link";
import type { ReactNode } from "react";
import { EventPeek } from "@/components/audit/event-peek";
import { RunTimeline } from "@/components/audit/run-timeline";
import { lengthOf } from "@/components/audit/runs-table";
import { CursorPager } from "@/components/ui/cursor-pager";
import { Facts } from "@/components/ui/facts";
import { formatNumber } from "@/components/ui/format";
import { Page } from "@/components/ui/page";
import { Time } from "@/components/ui/time";
import { listEvents } from "@/lib/audit/list-events";
import { getRun } from "@/lib/audit/list-runs";
import { type PageProps, readQuery } from "@/lib/console/search-params";
import { orNotFound, requireCaller } from "@/lib/console/session";
import { viewerTimeZone } from "@/lib/console/viewer-zone";
import { trailPath, workspacePath } from "@/lib/platform/links";

export default async function RunPage({
  params,
  searchParams,
}: PageProps<{ id: string }>): Promise<ReactNode> {
  const caller = await requireCaller(params, "audit:read");
  const { principal } = caller;
  const [{ id, workspace }, query, timeZone] = await Promise.all([
    params,
    readQuery(searchParams),
    viewerTimeZone(),
  ]);
  const run = await orNotFound(caller, getRun(principal, id));
  const span = { from: new Date(run.first_at), to: new Date(Date.parse(run.last_at) + 1) };
  const { events, next } = await listEvents(
    principal,
    { run: id, ...span },
    { cursor: query.get("after"), oldestFirst: true },
  );
  return (
    <Page
      title={run.name ?? `A run of ${run.actor_name}`}
      description={
        run.name === null
          ? "Its agent sent no run id, so these calls are grouped by key and time."
          : "The calls that were sent with this run id."
      }
      trail={[
        { label: "Audit", href: workspacePath(workspace, "/audit") },
        { label: "Runs", href: workspacePath(workspace, "/audit/runs") },
      ]}
      narrow
    >
      <Facts
        layout="strip"
        items={{
          Agent: (
            <Link className="link" prefetch={false} href={trailPath(workspace, { about: run.actor_id })}>
              {run.actor_name}
            </Link>
          ),
          Client: run.client,
          Started: <Time value={span.from} />,
          Length: lengthOf(run),
          Calls: formatNumber(run.calls),
          Refused: formatNumber(run.refused),
          Tokens: formatNumber(run.tokens),
        }}
      />
      <RunTimeline {...{ events, query, timeZone }} />
      <CursorPager query={query} next={next} name="after" labels={["From the start", "Later"]} />
      <EventPeek principal={principal} query={query} />
    </Page>
  );
}
