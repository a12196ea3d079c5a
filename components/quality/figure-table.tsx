"use client";

import { type ReactNode, useState } from "react";
import { DataTable } from "../ui/data-table";

export interface FigureRows {
  /** What its rows are: Size, or When. */
  heading: string;
  rows: { title?: string; href?: string; notes: string[] }[];
}

/** A chart's figures and links, for the keyboard and for those who want them exact. */
export function FigureTables({
  summary,
  series,
  tables,
  children,
}: {
  summary: string;
  series: string[];
  tables: FigureRows[];
  children?: ReactNode;
}): ReactNode {
  const [open, setOpen] = useState(false);
  return (
    <details onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary className="link w-fit text-small">{summary}</summary>
      {open && (
        <div className="mt-2 flex flex-col gap-2">
          {children}
          {tables.map(({ heading, rows }) => (
            <DataTable
              key={heading}
              label={heading}
              dense
              rows={rows}
              rowKey={({ title }) => title ?? ""}
              href={({ href }) => href ?? ""}
              columns={[
                { label: heading, cell: ({ title }) => title },
                ...series.map((label, index) => ({
                  label,
                  cell: ({ notes }: FigureRows["rows"][number]) => (
                    <div className="py-1 whitespace-pre">{notes[index]}</div>
                  ),
                })),
              ]}
              empty={null}
            />
          ))}
        </div>
      )}
    </details>
  );
}
