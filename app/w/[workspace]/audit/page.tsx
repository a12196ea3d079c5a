import { Pause, Radio } from "lucide-react";
import type { ReactNode } from "react";
import { AuditFrame } from "@/components/audit/audit-frame";
import { ChainBadge } from "@/components/audit/chain-badge";
import { EventFilters } from "@/components/audit/event-filters";
import { EventHistogram } from "@/components/audit/event-histogram";
import { EventPeek } from "@/components/audit/event-peek";
import { EventsTable } from "@/components/audit/events-table";
import { AutoRefresh } from "@/components/ui/auto-refresh";
import { ButtonLink } from "@/components/ui/button";
import { Callout } from "@/components/ui/callout";
import { CursorPager } from "@/components/ui/cursor-pager";
import { DownloadMenu } from "@/components/ui/download-menu";
import { SealingNotice } from "@/components/audit/sealing-notice";
import { lastVerification } from "@/lib/audit/chain/integrity";
import { actorNamer } from "@/lib/audit/derived/actors";
import { isFiltered } from "@/lib/audit/event-filter";
import { listEvents } from "@/lib/audit/list-events";
import { summarizeEvents } from "@/lib/audit/summary/summarize-events";
import { auditFilterOf, ignoredParameters } from "@/lib/console/audit-query";
import { type PageProps, readQuery } from "@/lib/console/search-params";
import { requireCaller } from "@/lib/console/session";
import { viewerTimeZone } from "@/lib/console/viewer-zone";
import { workspacePath } from "@/lib/platform/links";

export default async function AuditPage({ params, searchParams }: PageProps): Promise<ReactNode> {
  const { principal } = await requireCaller(params, "audit:read");
  const { id: workspaceId, slug: workspace } = principal.workspace;
  const [query, timeZone] = await Promise.all([readQuery(searchParams), viewerTimeZone()]);
  const filter = auditFilterOf(principal, query);
  const [{ events, next }, summary, verification, nameOf] = await Promise.all([
    listEvents(principal, filter, { cursor: query.get("before") }),
    summarizeEvents(principal, filter, timeZone),
    lastVerification(workspaceId),
    actorNamer(workspaceId, [filter.actor_id ?? [], filter.about ?? []].flat()),
  ]);
  const ignored = ignoredParameters(query, filter);
  const isLive = query.get("live") === "1";
  const file = (format: string): string => workspacePath(workspace, `/audit/export${query.with({ format })}`);
  const scope = isFiltered(filter) ? "The events that match" : "The whole trail";

  return (
    <AuditFrame
      principal={principal}
      tab="Events"
      badges={<ChainBadge workspace={workspace} verification={verification} />}
      actions={
        <>
          <ButtonLink
            href={query.with(isLive ? { live: null } : { live: 1, before: null, to: null })}
            scroll={false}
            prefetch={false}
          >
            {isLive ? <Pause /> : <Radio />} {isLive ? "Pause" : "Live tail"}
          </ButtonLink>
          <DownloadMenu
            label="Export"
            files={[
              { label: "CSV", note: `${scope}, for a spreadsheet`, href: file("csv") },
              {
                label: "JSON Lines",
                note: isFiltered(filter)
                  ? `${scope}. Only the whole trail can be verified`
                  : `${scope}, which can be verified offline`,
                href: file("jsonl"),
              },
            ]}
          />
        </>
      }
    >
      <SealingNotice workspaceId={workspaceId} />
      {ignored.length > 0 && (
        <Callout tone="warning">
          This address has filters that could not be applied, so the list is wider: {ignored.join(", ")}.
        </Callout>
      )}
      <EventFilters {...{ filter, summary, query, timeZone, nameOf }} />
      <EventHistogram {...{ summary, query, timeZone }} />
      <EventsTable events={events} query={query} />
      <CursorPager query={query} next={next} />
      <EventPeek principal={principal} query={query} />
      {isLive && <AutoRefresh />}
    </AuditFrame>
  );
}
