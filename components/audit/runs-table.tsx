import type { ReactNode } from "react";
import type { RunView } from "@/lib/audit/list-runs";
import { workspacePath } from "@/lib/platform/links";
import { DataTable } from "../ui/data-table";
import { formatDuration, formatNumber } from "../ui/format";
import { Time } from "../ui/time";

export const lengthOf = ({ first_at, last_at }: RunView): string =>
  formatDuration(Date.parse(last_at) - Date.parse(first_at));

export function RunsTable({
  workspace,
  runs,
  empty,
}: {
  workspace: string;
  runs: RunView[];
  empty: ReactNode;
}): ReactNode {
  return (
    <DataTable
      label="Runs"
      rows={runs}
      rowKey={({ id }) => id}
      href={({ id }) => workspacePath(workspace, `/audit/runs/${id}`)}
      columns={[
        {
          label: "Agent",
          cell: ({ actor_name, name }) => (
            <span className="inline-block max-w-36 truncate align-bottom font-semibold sm:max-w-60">
              {actor_name}
              <code className="block truncate text-small font-normal text-muted md:hidden">{name}</code>
            </span>
          ),
        },
        {
          label: "Run id",
          from: "md",
          grow: true,
          cell: ({ name }) =>
            name === null ? (
              <span className="text-muted">Grouped by time</span>
            ) : (
              <code className="text-small">{name}</code>
            ),
        },
        {
          label: "Client",
          from: "lg",
          cell: ({ client }) => <span className="inline-block max-w-44 truncate align-bottom">{client}</span>,
        },
        { label: "Calls", numeric: true, cell: ({ calls }) => formatNumber(calls) },
        { label: "Refused", numeric: true, from: "sm", cell: ({ refused }) => formatNumber(refused) },
        { label: "Tokens", numeric: true, from: "md", cell: ({ tokens }) => formatNumber(tokens) },
        { label: "Length", numeric: true, from: "sm", cell: lengthOf },
        { label: "Last call", numeric: true, cell: ({ last_at }) => <Time value={new Date(last_at)} /> },
      ]}
      empty={empty}
    />
  );
}
