import { type Principal, requirePermission } from "@/lib/access/principal";
import { db } from "@/lib/platform/db";
import { plural } from "@/lib/platform/text";
import { wilson } from "../statistics/intervals";
import type { ChangeClass } from "../vocabulary";
import { compareGroups, describeFlag, flaggedAmong, type GroupStanding } from "./compare-groups";
import { conclude, type Conclusion } from "./conclude";
import { type Figure, figureMeasure, type MeasureFigures, sumOf, trendOf } from "./figure-measure";
import { formatPercent } from "./format";
import { likelyCauses, type LikelyCauses } from "./likely-causes";
import { type MeasureName, measureNames, measures } from "./measures";
import { type Cell, readCells, type Step } from "./read-cells";
import { resolveScope, type Scope, type ScopeInput, verdictsOf, widest } from "./scope";

/** Causes take three more queries each. A narrower scope shows those of any group past this many. */
const EXPLAINED = 3;

export interface Flag extends GroupStanding {
  sentence: string;
  causes: LikelyCauses | null;
}

export interface Share extends Figure {
  sentence: string;
  changes: Record<ChangeClass, number>;
  trend: (Figure & Step)[];
}

export interface QualitySummary {
  period: Scope["period"];
  defect_window_days: number;
  /** Of the changes that are not a bot's. */
  share: Share;
  measures: Record<MeasureName, MeasureFigures & Conclusion>;
  groups: GroupStanding[];
  flags: Flag[];
  /** What the period's scope can be narrowed to. */
  choices: Record<"team" | "service" | "repository" | "tool", string[]>;
}

function shareIn(cells: Cell[]): Figure {
  const hits = sumOf(cells, (cell) => (cell.class === "ai" ? cell.changes : 0));
  const count = sumOf(cells, (cell) => (cell.class === "bot" ? 0 : cell.changes));
  return { hits, count, estimate: wilson(hits, count) };
}

function shareOf({ tool }: Scope, cells: Cell[], steps: Step[]): Share {
  const share = shareIn(cells);
  const of = (name: ChangeClass): number => sumOf(cells, (cell) => (cell.class === name ? cell.changes : 0));
  const mark = tool ? `the mark of ${tool}` : "an AI mark";
  return {
    ...share,
    sentence: share.estimate
      ? `Of ${plural(share.count, "change")} not made by bots, ${formatPercent(share.estimate.value)} carry ${mark}; marks are voluntary, so the true share may be higher.`
      : "There is no change in this period, other than any by bots.",
    changes: { ai: of("ai"), none: of("none"), bot: of("bot") },
    trend: trendOf(cells, steps, (cell) => (cell.class === "bot" ? 0 : cell.changes), "rate").map(
      ({ step, within }) => ({ ...step, ...shareIn(within) }),
    ),
  };
}

async function standingsOf(
  scope: Scope,
): Promise<Pick<QualitySummary, "groups" | "flags"> & { names: Record<"team" | "service", string[]> }> {
  const { groups, names } = await compareGroups(scope);
  const flags = await Promise.all(
    flaggedAmong(groups).map(async (group, index) => ({
      ...group,
      sentence: describeFlag(group),
      causes: index < EXPLAINED ? await likelyCauses(scope, group) : null,
    })),
  );
  return { groups, flags, names };
}

async function toolsOf(scope: Scope): Promise<string[]> {
  const rows = await db().$queryRaw<{ tool: string }[]>`
    SELECT DISTINCT unnest(tools) AS tool
    FROM (SELECT DISTINCT v.tools FROM ${verdictsOf(widest(scope))} WHERE v.class = 'ai') AS used ORDER BY 1`;
  return rows.map(({ tool }) => tool);
}

export async function summarizeQuality(principal: Principal, input: ScopeInput): Promise<QualitySummary> {
  requirePermission(principal, "quality:read");
  const scope = await resolveScope(principal.workspace.id, input);
  const figuring = readCells(scope).then(({ steps, cells }) => ({
    share: shareOf(scope, cells, steps),
    measures: Object.fromEntries(
      measureNames.map((name) => {
        const figures = figureMeasure(measures[name], cells, steps);
        return [name, { ...conclude(name, figures), ...figures }];
      }),
    ) as QualitySummary["measures"],
  }));
  const [figures, { names, ...standings }, tool] = await Promise.all([
    figuring,
    standingsOf(scope),
    toolsOf(scope),
  ]);
  return {
    period: scope.period,
    defect_window_days: scope.rules.defect_window_days,
    ...figures,
    ...standings,
    choices: { ...names, repository: scope.repositories.map(({ slug }) => slug), tool },
  };
}
