import { type Caller, requirePermission } from "@/lib/access/principal";
import { catchUp } from "@/lib/audit/chain/seal-events";
import { readTallies } from "@/lib/audit/derived/read-tallies";
import { meters } from "@/lib/audit/event-vocabulary";
import { recordEvent } from "@/lib/audit/record-event";
import { unique } from "@/lib/platform/collections";
import { type Cell, CSV_BOM, csvRows } from "@/lib/platform/csv";
import { downloadResponse } from "@/lib/platform/download";
import { figuresOf } from "./figures";
import { monthSpan } from "./periods";
import { byMeter } from "./summarize-usage";

const columns = [
  ...["month", "time_zone", "team", "calls", "answered_calls", "tokens", "errors", "denials", "limit_hits"],
  ...meters.flatMap((meter) => [`${meter}_calls`, `${meter}_tokens`]),
];

/** A row a team. Each call is charged to exactly one, so the rows add up to the month. */
export async function chargebackOf(
  caller: Caller,
  month: string,
  timeZone: string,
): Promise<Record<string, Cell>[]> {
  const { principal } = caller;
  requirePermission(principal, "usage:read");
  const workspaceId = principal.workspace.id;
  const period = { month, time_zone: timeZone };
  await recordEvent(caller, {
    kind: "export",
    action: "usage.export",
    outcome: "allowed",
    details: { arguments: period },
  });
  await catchUp(workspaceId, { floods: true });
  const sums = await readTallies({
    workspaceId,
    spans: [monthSpan(month, timeZone)],
    dimension: "team",
    kinds: ["tool"],
  });

  return unique(sums.map(({ value }) => value))
    .sort()
    .map((team) => {
      const own = sums.filter(({ value }) => value === team);
      const figures = figuresOf(principal, own);
      const metered = Object.entries(byMeter(principal, own)).flatMap(
        ([meter, { calls, tokens }]): [string, number][] => [
          [`${meter}_calls`, calls],
          [`${meter}_tokens`, tokens],
        ],
      );
      const answered_calls = figures.calls - figures.errors - figures.denials - figures.limit_hits;
      return { ...period, team, ...figures, answered_calls, ...Object.fromEntries(metered) };
    });
}

export async function exportChargeback(caller: Caller, month: string, timeZone: string): Promise<Response> {
  const rows = (await chargebackOf(caller, month, timeZone)).map((row) =>
    columns.map((column) => row[column]),
  );
  const name = `colophon-usage-${caller.principal.workspace.slug}-${month}.csv`;
  return downloadResponse(name, "text/csv", [CSV_BOM + csvRows([columns, ...rows])]);
}
