import { ScrollText } from "lucide-react";
import type { ReactNode } from "react";
import type { EventView } from "@/lib/audit/list-events";
import type { Query } from "@/lib/console/search-params";
import { DataTable } from "../ui/data-table";
import { EmptyState } from "../ui/page";
import { Time } from "../ui/time";
import { OutcomeBadge, subjectOf, surfaceLabels } from "./event-labels";

export function EventsTable({ events, query }: { events: EventView[]; query: Query }): ReactNode {
  return (
    <DataTable
      label="Events"
      dense
      rows={events}
      rowKey={({ id }) => id}
      href={({ id }) => query.with({ event: id })}
      selected={query.get("event")}
      columns={[
        {
          label: "Action",
          cell: ({ action, actor_name }) => (
            <span className="block max-w-28 truncate max-sm:py-1 sm:max-w-44">
              <code>{action}</code>
              <span className="block truncate text-muted sm:hidden">{actor_name}</span>
            </span>
          ),
        },
        {
          label: "Actor",
          from: "sm",
          cell: ({ actor_name }) => (
            <span className="inline-block max-w-60 truncate align-bottom">{actor_name}</span>
          ),
        },
        {
          label: "Subject",
          from: "md",
          grow: true,
          cell: (event) => <span className="text-muted">{subjectOf(event)}</span>,
        },
        { label: "Through", from: "lg", cell: ({ surface }) => surfaceLabels[surface] },
        { label: "Outcome", cell: (event) => <OutcomeBadge event={event} /> },
        { label: "When", numeric: true, cell: ({ at }) => <Time value={new Date(at)} /> },
      ]}
      empty={
        <EmptyState icon={ScrollText} title="No event matches">
          Clear a filter to see more. The search looks for whole words.
        </EmptyState>
      }
    />
  );
}
