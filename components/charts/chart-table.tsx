"use client";

import { type ReactNode, useState } from "react";
import { DataTable } from "../ui/data-table";
import { formatNumber } from "../ui/format";
import type { ChartPoint } from "./chart-parts";

/** A chart's figures and links, for the keyboard and for those who want them exact. */
export function ChartTable({
  label,
  series,
  points,
}: {
  label: string;
  series: string[];
  points: ChartPoint[];
}): ReactNode {
  const [open, setOpen] = useState(false);
  const rows = points.map((point, index) => ({ ...point, key: String(index) })).reverse();
  return (
    <details className="mt-2" onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary className="link w-fit text-small">{open ? "Hide the table" : "Show as a table"}</summary>
      <div className="mt-2">
        <DataTable
          label={label}
          dense
          rows={open ? rows : []}
          rowKey={({ key }) => key}
          href={({ href }) => href ?? ""}
          columns={[
            { label: "When", cell: (point) => point.title ?? point.label },
            ...series.map((name, index) => ({
              label: name,
              numeric: true,
              cell: ({ values }: ChartPoint) =>
                values[index] === null ? "–" : formatNumber(values[index] ?? 0),
            })),
          ]}
          empty={null}
        />
      </div>
    </details>
  );
}
