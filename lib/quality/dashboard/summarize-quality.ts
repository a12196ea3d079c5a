import { type Principal, requirePermission } from "@/lib/access/principal";
import { plural } from "@/lib/platform/text";
import { wilson } from "../statistics/intervals";
import type { ChangeClass } from "../vocabulary";
import { compareGroups, describeFlag, flaggedAmong, type GroupStanding } from "./compare-groups";
import { conclude, type Conclusion } from "./conclude";
import { type Figure, figureMeasure, type MeasureFigures, sumOf, trendOf } from "./figure-measure";
import { formatPercent } from "./format";
import { likelyCauses, type LikelyCauses } from "./likely-causes";
import { type MeasureName, measureNames, measures } from "./measures";
import { type Cell, gatherCells, type Step } from "./cells";
import { readKins } from "./read-kins";
import { resolveScope, type Scope, type ScopeInput } from "./scope";

/** Causes take a few more queries each. A narrower scope shows those of any group past this many. */
const EXPLAINED = 5;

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
      : "No change of this period matches, other than any by bots.",
    changes: { ai: of("ai"), none: of("none"), bot: of("bot") },
    trend: trendOf(cells, steps, (cell) => (cell.class === "bot" ? 0 : cell.changes), "rate").map(
      ({ step, within }) => ({ ...step, ...shareIn(within) }),
    ),
  };
}

export async function summarizeQuality(principal: Principal, input: ScopeInput): Promise<QualitySummary> {
  requirePermission(principal, "quality:read");
  const scope = await resolveScope(principal.workspace.id, input);
  const kins = await readKins(scope);
  const { groups, names } = compareGroups(kins, scope);
  const flags = await Promise.all(
    flaggedAmong(groups).map(async (group, index) => ({
      ...group,
      sentence: describeFlag(group),
      causes: index < EXPLAINED ? await likelyCauses(scope, group) : null,
    })),
  );
  const { steps, cells } = gatherCells(kins, scope);
  const figured = measureNames.map((name) => {
    const figures = figureMeasure(measures[name], cells, steps);
    return [name, { ...conclude(name, figures), ...figures }];
  });
  return {
    period: scope.period,
    defect_window_days: scope.rules.defect_window_days,
    share: shareOf(scope, cells, steps),
    measures: Object.fromEntries(figured) as QualitySummary["measures"],
    groups,
    flags,
    choices: { ...names, repository: scope.repositories.map(({ slug }) => slug) },
  };
}
