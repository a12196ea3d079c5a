import { db } from "@/lib/platform/db";
import { plural } from "@/lib/platform/text";
import type { Comparison, Rate } from "../statistics/compare";
import { findDivergence } from "../statistics/divergence";
import { wilson } from "../statistics/intervals";
import { sizeBands } from "../vocabulary";
import type { Figure } from "./figure-measure";
import { formatInterval, formatPercent, formatRatio } from "./format";
import { countsOf, type Scope, verdictsOf, widest } from "./scope";

export type GroupKind = "team" | "service";

/** A team's or a service's AI-assisted changes, against everyone else's. */
export interface GroupStanding {
  kind: GroupKind;
  name: string;
  changes: number;
  ai_changes: number;
  defects: Figure;
  rest: Figure;
  ratio: Comparison | null;
  diverges: boolean;
}

interface Row {
  repository: string;
  teams: string[];
  services: string[];
  isAi: boolean;
  band: number;
  changes: number;
  defect_eligible: number;
  defective: number;
}

interface Tally {
  kind: GroupKind;
  name: string;
  changes: number;
  ai: number;
  bands: Rate[];
  inScope: boolean;
}

const emptyTally = (kind: GroupKind, name: string): Tally => ({
  ...{ kind, name, changes: 0, ai: 0, inScope: false },
  bands: sizeBands.map(() => ({ hits: 0, count: 0 })),
});

function add(tally: Tally, row: Row): void {
  tally.changes += row.changes;
  const band = tally.bands[row.band];
  if (!row.isAi || !band) return;
  tally.ai += row.changes;
  band.hits += row.defective;
  band.count += row.defect_eligible;
}

function sumOf({ bands }: Tally): Rate {
  return bands.reduce((sum, { hits, count }) => ({ hits: sum.hits + hits, count: sum.count + count }));
}

const figureOf = ({ hits, count }: Rate): Figure => ({ hits, count, estimate: wilson(hits, count) });

/** A team's page shows itself and the services that it alone changed, not each team that it shared a change with. */
function concerns({ team, service, repository }: Scope, { kind, name }: Tally, row: Row): boolean {
  const fits = (wanted: string | undefined, own: GroupKind, names: string[]): boolean =>
    !wanted || (kind === own ? name === wanted : names.length === 1 && names[0] === wanted);
  return (
    (!repository || repository === row.repository) &&
    fits(team, "team", row.teams) &&
    fits(service, "service", row.services)
  );
}

/**
 * Every team and service of the organisation is tested in one family, whatever the scope, so that narrowing a
 * page can neither raise a flag nor clear one. `names` has them all, and `groups` those that the scope concerns.
 */
export async function compareGroups(
  scope: Scope,
): Promise<{ groups: GroupStanding[]; names: Record<GroupKind, string[]> }> {
  const [found] = await db().$queryRaw<{ rows: Row[] | null }[]>`
    SELECT json_agg(counted) AS rows FROM (
      SELECT r.slug AS repository, v.teams, v.services, v.class = 'ai' AS "isAi", v.band, count(*)::int AS changes,
        ${countsOf(["defect_eligible", "defective"], scope)}
      FROM ${verdictsOf(widest(scope))} WHERE v.class <> 'bot' GROUP BY 1, 2, 3, 4, 5) AS counted`;

  const everyone = emptyTally("team", "");
  const byName = { team: new Map<string, Tally>(), service: new Map<string, Tally>() };
  for (const row of found?.rows ?? []) {
    add(everyone, row);
    for (const kind of ["team", "service"] as const)
      for (const name of kind === "team" ? row.teams : row.services) {
        const tally = byName[kind].get(name) ?? emptyTally(kind, name);
        byName[kind].set(name, tally);
        add(tally, row);
        tally.inScope ||= concerns(scope, tally, row);
      }
  }

  const tallies = [...byName.team.values(), ...byName.service.values()];
  const standings = findDivergence(
    tallies.map(({ bands }) => bands),
    everyone.bands,
  );
  const all = sumOf(everyone);
  const groups = tallies.flatMap((tally, index) => {
    const { kind, name, changes, ai, inScope } = tally;
    const [own, standing] = [sumOf(tally), standings[index]];
    const rest = figureOf({ hits: all.hits - own.hits, count: all.count - own.count });
    return inScope && standing
      ? { kind, name, changes, ai_changes: ai, defects: figureOf(own), rest, ...standing }
      : [];
  });
  // By name, not by rate: most gaps between teams are chance, and an order would read as a league table.
  groups.sort((a, b) => Number(b.diverges) - Number(a.diverges) || a.name.localeCompare(b.name, "en"));
  return {
    groups,
    names: { team: [...byName.team.keys()].sort(), service: [...byName.service.keys()].sort() },
  };
}

/** Teams first. A service is left out if a team has the very same figures, as one with a single service has. */
export function flaggedAmong(groups: GroupStanding[]): GroupStanding[] {
  const [teams = [], services = []] = (["team", "service"] as const).map((kind) =>
    groups.filter((group) => group.diverges && group.kind === kind),
  );
  const repeats = ({ changes, ratio }: GroupStanding): boolean =>
    teams.some((team) => team.changes === changes && team.ratio?.value === ratio?.value);
  return [...teams, ...services.filter((service) => !repeats(service))];
}

export function describeFlag({ defects, rest, ratio }: GroupStanding): string {
  const [own, others] = [defects, rest].map(({ estimate }) => formatPercent(estimate?.value ?? 0));
  const adjusted =
    ratio &&
    `${formatRatio(ratio.value)} times as often (95% interval ${formatInterval(ratio, formatRatio)})`;
  return `${own} of its ${plural(defects.count, "AI-assisted change")} needed a fix, against ${others} of everyone else's: size for size, ${adjusted}.`;
}
