import { SearchX } from "lucide-react";
import type { ReactNode } from "react";
import type { Query } from "@/lib/console/search-params";
import type { ChangeFilter, ChangeRow } from "@/lib/quality/changes/list-changes";
import { formatPoints, formatSeconds } from "@/lib/quality/dashboard/format";
import { type Column, DataTable } from "../ui/data-table";
import { formatNumber } from "../ui/format";
import { EmptyState } from "../ui/page";
import { Time } from "../ui/time";
import { ClassBadge, OutcomeBadges } from "./change-badges";

const keyOf = ({ repository, sha }: ChangeRow): string => `${repository}/${sha}`;

/** The value that the list was opened for. */
function measured(only: ChangeFilter["only"]): Column<ChangeRow>[] {
  if (only === "covered")
    return [{ label: "Coverage", numeric: true, cell: (row) => formatPoints(row.coverage_delta ?? 0) }];
  const isOfPulls = only && ["pulled", "unread", "unreviewed", "rushed"].includes(only);
  return isOfPulls
    ? [{ label: "To merge", numeric: true, cell: (row) => formatSeconds(row.merge_seconds ?? 0) }]
    : [];
}

export function ChangesTable({
  rows,
  only,
  query,
}: {
  rows: ChangeRow[];
  only: ChangeFilter["only"];
  query: Query;
}): ReactNode {
  return (
    <DataTable
      label="Changes"
      rows={rows}
      rowKey={keyOf}
      href={(row) => query.with({ change: keyOf(row) })}
      selected={query.get("change")}
      columns={[
        { label: "Change", grow: true, cell: ({ title }) => title || "An untitled change" },
        { label: "Class", cell: (row) => <ClassBadge of={row} /> },
        { label: "Outcome", from: "sm", cell: (row) => <OutcomeBadges change={row} /> },
        ...measured(only),
        {
          label: "Service",
          from: "lg",
          cell: ({ services: [first, ...more] }) => (
            <span className="flex max-w-56 gap-1 text-muted">
              <span className="truncate">{first}</span>
              {more.length > 0 && `+${more.length}`}
            </span>
          ),
        },
        {
          label: "Lines",
          numeric: true,
          from: "md",
          cell: ({ size }) => (size === null ? "Unknown" : formatNumber(size)),
        },
        { label: "Landed", from: "md", cell: ({ at }) => <Time value={at} /> },
      ]}
      empty={
        <EmptyState icon={SearchX} title="No changes match">
          Take off a filter, or add the repository that has them.
        </EmptyState>
      }
    />
  );
}
