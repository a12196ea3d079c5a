import Link from "next/link";
import type { ReactNode } from "react";
import { can, type Principal } from "@/lib/access/principal";
import type { Query } from "@/lib/console/search-params";
import { statementPath } from "@/lib/platform/links";
import { type ExceptionJson, holderOf, lapsesSoon } from "@/lib/policy/exceptions/list-exceptions";
import { Badge, toneIcons } from "../ui/badge";
import { CommandButton } from "../ui/command-button";
import { DataTable } from "../ui/data-table";
import { Peek } from "../ui/dialog";
import { Facts } from "../ui/facts";
import { Time } from "../ui/time";

const isLive = ({ expires_at }: ExceptionJson): boolean => new Date(expires_at) > new Date();

function Expiry({ exception }: { exception: ExceptionJson }): ReactNode {
  const time = <Time value={new Date(exception.expires_at)} />;
  return isLive(exception) && lapsesSoon(exception) ? (
    <Badge tone="warning" icon={toneIcons.warning}>
      {time}
    </Badge>
  ) : (
    time
  );
}

interface ExceptionsTableProps {
  principal: Principal;
  label: string;
  exceptions: ExceptionJson[];
  query: Query;
  empty: ReactNode;
}

export function ExceptionsTable({
  principal,
  label,
  exceptions,
  query,
  empty,
}: ExceptionsTableProps): ReactNode {
  const open = exceptions.find(({ id }) => id === query.get("exception"));
  return (
    <>
      <DataTable
        label={label}
        rows={exceptions}
        rowKey={({ id }) => id}
        href={({ id }) => query.with({ exception: id })}
        selected={open?.id}
        columns={[
          { label: "Statement", cell: ({ statement }) => <span className="font-semibold">{statement}</span> },
          {
            label: "For",
            cell: ({ team, service }) => (
              <span className="block max-w-28 truncate sm:max-w-56">
                {[team, service].filter(Boolean).join(" / ")}
              </span>
            ),
          },
          { label: "Reason", grow: true, from: "sm", cell: ({ reason }) => reason },
          { label: "Ends", cell: (exception) => <Expiry exception={exception} /> },
        ]}
        empty={empty}
      />
      {open && (
        <Peek
          title={`Exception to ${open.statement}`}
          description={`For ${holderOf(open)}.`}
          closeHref={query.with({ exception: null })}
        >
          <Facts
            layout="rows"
            items={{
              Statement: (
                <Link className="link" href={statementPath(principal.workspace.slug, open.statement)}>
                  {open.statement}
                </Link>
              ),
              Reason: open.reason,
              "Asked by": open.requested_by,
              "Granted by": open.granted_by,
              [isLive(open) ? "Lapses" : "Ended"]: <Expiry exception={open} />,
              "Ended early by": open.ended_by,
            }}
          />
          {isLive(open) && can(principal, "policy:manage") && (
            <div className="border-t pt-4">
              <CommandButton
                command="endException"
                input={{ id: open.id }}
                variant="danger"
                done="Ended."
                confirm={{
                  title: "End this exception?",
                  consequence: `${open.statement} applies to ${holderOf(open)} again at once.`,
                  label: "End exception",
                }}
              >
                End now
              </CommandButton>
            </div>
          )}
        </Peek>
      )}
    </>
  );
}
