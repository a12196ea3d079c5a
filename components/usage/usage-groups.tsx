import type { ReactNode } from "react";
import { groupings } from "@/lib/usage/groupings";
import { ButtonLink } from "../ui/button";
import { DataTable } from "../ui/data-table";
import { formatNumber, sentenceCase } from "../ui/format";
import { Tabs } from "../ui/tabs";
import { changeFrom, formatLatency, type UsageView } from "./usage-view";

export const MOST_GROUPS = 200;

/** A row narrows the whole page to its group. */
export function UsageGroups({ usage: { by, groups, more }, request, query }: UsageView): ReactNode {
  return (
    <>
      <Tabs
        label="Group by"
        current={`By ${by}`}
        tabs={groupings.map((each) => ({
          label: `By ${each}`,
          href: query.with({ by: each, only: null, limit: null }),
        }))}
      />
      <DataTable
        label={`Calls by ${by}`}
        rows={groups}
        rowKey={({ id }) => id}
        href={({ id }) => query.with({ by, only: id })}
        selected={request.only}
        columns={[
          {
            label: by === "key" ? "Key or person" : sentenceCase(by),
            grow: true,
            cell: ({ name }) => <span className="font-semibold">{name}</span>,
          },
          { label: "Calls", numeric: true, cell: ({ calls }) => formatNumber(calls) },
          {
            label: "Change",
            numeric: true,
            cell: ({ calls, previous_calls }) => (
              <span className="text-muted">{changeFrom(previous_calls, calls) ?? "New"}</span>
            ),
          },
          { label: "Tokens", numeric: true, from: "sm", cell: ({ tokens }) => formatNumber(tokens) },
          { label: "Errors", numeric: true, from: "sm", cell: ({ errors }) => formatNumber(errors) },
          { label: "Denials", numeric: true, from: "md", cell: ({ denials }) => formatNumber(denials) },
          {
            label: "Limit hits",
            numeric: true,
            from: "md",
            cell: ({ limit_hits }) => formatNumber(limit_hits),
          },
          { label: "p50", numeric: true, from: "lg", cell: ({ latency }) => formatLatency(latency.p50) },
          { label: "p95", numeric: true, from: "lg", cell: ({ latency }) => formatLatency(latency.p95) },
        ]}
        empty={<p className="text-muted">No call of this period has a {by} that you may know of.</p>}
      />
      {by === "source" && groups.length > 0 && (
        <p className="text-small text-muted">
          A call counts under each source that it drew on or asked for. Tokens are those of that source's
          texts.
        </p>
      )}
      {more && request.limit < MOST_GROUPS && (
        <ButtonLink
          className="self-start"
          href={query.with({ limit: MOST_GROUPS })}
          scroll={false}
          prefetch={false}
        >
          Show more
        </ButtonLink>
      )}
    </>
  );
}
