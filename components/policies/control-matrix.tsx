import { Check } from "lucide-react";
import type { ReactNode } from "react";
import type { Query } from "@/lib/console/search-params";
import { unique } from "@/lib/platform/collections";
import type { LiveRecord } from "@/lib/policy/library";
import { inCodeOrder } from "@/lib/policy/records/codes";
import { Badge, toneIcons } from "../ui/badge";
import { type Column, DataTable } from "../ui/data-table";

type Control = LiveRecord<"control">;

interface ControlMatrixProps {
  controls: Control[];
  statementsOf(control: Control): LiveRecord<"statement">[];
  query: Query;
  empty: ReactNode;
}

/** A row for each control, and a column for each statement that maps to any of them. */
export function ControlMatrix({ controls, statementsOf, query, empty }: ControlMatrixProps): ReactNode {
  const statements = unique(controls.flatMap(statementsOf)).sort((a, b) => inCodeOrder(a.key, b.key));
  return (
    <DataTable
      label="Controls against statements"
      rows={controls}
      rowKey={({ revisionId }) => revisionId}
      href={({ key }) => query.with({ control: key })}
      columns={[
        {
          label: "Control",
          cell: ({ values }) => (
            <span className={values.enhances ? "pl-3" : "font-semibold"}>{values.code}</span>
          ),
        },
        { label: "Title", grow: true, cell: ({ values }) => values.title },
        {
          label: "Coverage",
          cell: (control) =>
            statementsOf(control).length > 0 ? (
              <Badge tone="success" icon={toneIcons.success}>
                Mapped
              </Badge>
            ) : (
              <Badge tone="warning" icon={toneIcons.warning}>
                Gap
              </Badge>
            ),
        },
        ...statements.map((statement): Column<Control> => ({
          label: statement.values.code,
          centred: true,
          cell: (control) =>
            statementsOf(control).includes(statement) && (
              <Check role="img" aria-hidden={false} aria-label="Maps to it" className="inline text-success" />
            ),
        })),
      ]}
      empty={empty}
    />
  );
}
