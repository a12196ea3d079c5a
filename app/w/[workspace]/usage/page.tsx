import { ChartColumn } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import { surfaceLabels } from "@/components/audit/event-labels";
import { SealingNotice } from "@/components/audit/sealing-notice";
import { Chart } from "@/components/charts/chart";
import { ChartTable } from "@/components/charts/chart-table";
import { describeSpan } from "@/components/charts/span-labels";
import { ButtonLink } from "@/components/ui/button";
import { DownloadMenu } from "@/components/ui/download-menu";
import { Filters } from "@/components/ui/filters";
import { formatDay, sentenceCase } from "@/components/ui/format";
import { EmptyState } from "@/components/ui/page";
import { UsageFigures } from "@/components/usage/usage-figures";
import { UsageFrame } from "@/components/usage/usage-frame";
import { UsageGroups } from "@/components/usage/usage-groups";
import { chartOf, eventsHref, type Metric, metrics, type UsageView } from "@/components/usage/usage-view";
import { meters } from "@/lib/audit/event-vocabulary";
import { type PageProps, type Query, readQuery } from "@/lib/console/search-params";
import { requireCaller } from "@/lib/console/session";
import { viewerTimeZone } from "@/lib/console/viewer-zone";
import { workspacePath } from "@/lib/platform/links";
import { localDay } from "@/lib/platform/time-zones";
import { recentMonths } from "@/lib/usage/periods";
import { summarizeUsage, type UsageRequest, usageShape } from "@/lib/usage/summarize-usage";

const periods = [1, 7, 90, 365];
const MONTHS_OFFERED = 12;

function requestOf(query: Query, timeZone: string): UsageRequest {
  const entries = Object.entries(usageShape).map(([name, schema]) => [
    name,
    schema.safeParse(query.get(name)).data ?? schema.parse(undefined),
  ]);
  const request = Object.fromEntries(entries) as UsageRequest;
  const until = request.until && request.until < localDay(new Date(), timeZone) ? request.until : undefined;
  return { ...request, until, time_zone: timeZone };
}

function UsageFilters({ request: { days, until, by, only }, usage }: UsageView): ReactNode {
  const lengths = [...new Set([...periods, days])].sort((a, b) => a - b).filter((each) => each !== 30);
  const labels = {
    until: until && `Until ${formatDay(until)}`,
    only: only && `${sentenceCase(by)}: ${usage.groups.find(({ id }) => id === only)?.name ?? only}`,
  };
  return (
    <Filters
      selects={[
        {
          name: "days",
          label: "Period",
          unset: "30 days",
          options: lengths.map((each) => ({
            value: String(each),
            label: each === 1 ? "One day" : `${each} days`,
          })),
        },
        {
          name: "meter",
          label: "Through",
          options: meters.map((value) => ({ value, label: surfaceLabels[value] ?? value })),
        },
      ]}
      chips={Object.entries(labels).flatMap(([name, label]) => (label ? [{ label, names: [name] }] : []))}
    />
  );
}

export default async function UsagePage({ params, searchParams }: PageProps): Promise<ReactNode> {
  const { principal: viewer } = await requireCaller(params, "usage:read");
  const workspace = viewer.workspace.slug;
  const [query, timeZone] = await Promise.all([readQuery(searchParams), viewerTimeZone()]);
  const request = requestOf(query, timeZone);
  const usage = await summarizeUsage(viewer, request);
  const metric = query.oneOf("metric", Object.keys(metrics) as Metric[]) ?? "calls";
  const view = { viewer, request, usage, metric, query };
  const [chart, events] = [chartOf(view), eventsHref(view, usage)];
  const months = recentMonths(MONTHS_OFFERED, timeZone).map((month) => ({
    label: new Date(month).toLocaleDateString("en", { month: "long", year: "numeric", timeZone: "UTC" }),
    href: workspacePath(workspace, `/usage/chargeback?month=${month}`),
  }));

  return (
    <UsageFrame
      workspace={workspace}
      tab="Calls"
      actions={<DownloadMenu label="CSV by team" files={months} />}
    >
      <SealingNotice workspaceId={viewer.workspace.id} />
      <UsageFilters {...view} />
      {usage.total.calls + usage.previous.calls === 0 ? (
        <EmptyState
          icon={ChartColumn}
          title="No calls in this period"
          action={<ButtonLink href={workspacePath(workspace, "/keys")}>Connect an agent</ButtonLink>}
        >
          Each tool call is counted here, by key, team, tool, endpoint, source and client.
        </EmptyState>
      ) : (
        <>
          <UsageFigures {...view} />
          <p className="-mt-1 text-small text-muted">
            {describeSpan(usage, timeZone)}, against {describeSpan(usage.previous, timeZone)}, in {timeZone}.{" "}
            {events && (
              <Link className="link underline" prefetch={false} href={events}>
                Open these events
              </Link>
            )}
          </p>
          <Chart {...chart}>
            <ChartTable {...chart} />
          </Chart>
          <UsageGroups {...view} />
        </>
      )}
    </UsageFrame>
  );
}
