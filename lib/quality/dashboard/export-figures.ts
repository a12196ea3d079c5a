import type { Caller } from "@/lib/access/principal";
import { recordEvent } from "@/lib/audit/record-event";
import { type Cell, CSV_BOM, csvRows } from "@/lib/platform/csv";
import { downloadResponse } from "@/lib/platform/download";
import type { Estimate } from "../statistics/intervals";
import type { Figure } from "./figure-measure";
import { measureNames } from "./measures";
import type { Step } from "./cells";
import type { ScopeInput } from "./scope";
import { summarizeQuality } from "./summarize-quality";

const columns = ["measure", "of", "from", "to", "hits", "count", "value", "low", "high", "conclusion"];

const bounds = (estimate: Estimate | null): Cell[] => [estimate?.value, estimate?.low, estimate?.high];

/** The dashboard's figures: first for the whole period, then for each step of the trend. */
export async function exportFigures(caller: Caller, input: ScopeInput): Promise<Response> {
  const { period, share, measures, groups } = await summarizeQuality(caller.principal, input);
  await recordEvent(caller, {
    kind: "export",
    action: "quality.export",
    outcome: "allowed",
    details: { arguments: input },
  });
  const row = (
    measure: string,
    of: string,
    { from, to }: Step,
    figure: Partial<Figure>,
    conclusion?: string,
  ): Cell[] => [
    ...[measure, of, from, to, figure.hits, figure.count],
    ...bounds(figure.estimate ?? null),
    conclusion,
  ];
  const rows = [
    row("share", "ai", period, share, share.sentence),
    ...measureNames.flatMap((name) => {
      const { ai, none, adjusted, sentence, counts } = measures[name];
      const apart = Object.entries(counts).flatMap(([subset, sides]) =>
        Object.entries(sides).map(([side, count]: [string, number]) =>
          row(name, `${side}, ${subset}`, period, { count }),
        ),
      );
      const compared = row(
        name,
        "ai against none, adjusted for size",
        period,
        { estimate: adjusted },
        sentence,
      );
      return [row(name, "ai", period, ai), row(name, "none", period, none), compared, ...apart];
    }),
    ...groups.map(({ kind, name, defects, diverges }) =>
      row("defects", `ai in ${kind} ${name}`, period, defects, diverges ? "Diverges." : undefined),
    ),
    ...share.trend.map((step) => row("share", "ai", step, step)),
    ...measureNames.flatMap((name) =>
      measures[name].trend.flatMap((step) => [
        row(name, "ai", step, step.ai),
        row(name, "none", step, step.none),
      ]),
    ),
  ];
  const name = `colophon-quality-${caller.principal.workspace.slug}-${period.to}.csv`;
  return downloadResponse(name, "text/csv", [CSV_BOM + csvRows([columns, ...rows])]);
}
