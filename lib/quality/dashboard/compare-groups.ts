import { unique } from "@/lib/platform/collections";
import { plural } from "@/lib/platform/text";
import type { Comparison, Rate } from "../statistics/compare";
import { findDivergence, type Standing } from "../statistics/divergence";
import { wilson } from "../statistics/intervals";
import { sizeBands } from "../vocabulary";
import type { Figure } from "./figure-measure";
import { formatInterval, formatPercent, formatRatio } from "./format";
import { type Kin, readKins } from "./read-kins";
import { resolveScope, type Scope } from "./scope";
import { testOf } from "./traits";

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
  /** Its AI-assisted changes that touch tests, and everyone else's. */
  tests: { own: Rate; rest: Rate };
  /** The one with most of its AI-assisted changes. */
  repository: string | null;
}

export interface Standings {
  /** Those that the scope concerns. */
  groups: GroupStanding[];
  /** All that the period has. */
  names: Record<GroupKind | "tool", string[]>;
}

/** AI-assisted changes: their defects by size band, and those that touch tests. */
interface Rates {
  bands: Rate[];
  tests: Rate;
}

interface Tally extends Rates {
  kind: GroupKind;
  name: string;
  changes: number;
  aiByRepository: Map<string, number>;
  inScope: boolean;
}

const noRates = (): Rates => ({
  tests: { hits: 0, count: 0 },
  bands: sizeBands.map(() => ({ hits: 0, count: 0 })),
});

const emptyTally = (kind: GroupKind, name: string): Tally => ({
  ...{ kind, name, changes: 0, inScope: false },
  aiByRepository: new Map(),
  ...noRates(),
});

const [eligible, defective, tested, untested] = [
  testOf("defect_eligible"),
  testOf("defective"),
  testOf("tested"),
  testOf("untested"),
];

function countKin(kin: Kin): Rates & { changes: number } {
  const counted = { changes: 0, ...noRates() };
  kin.forEach((_at, band, bits) => {
    counted.changes++;
    const defects = counted.bands[band];
    if (kin.class !== "ai" || !defects) return;
    const is = ({ mask, wanted }: typeof eligible): number => Number((bits & mask) === wanted);
    defects.hits += is(defective);
    defects.count += is(eligible);
    counted.tests.hits += is(tested);
    counted.tests.count += is(tested) + is(untested);
  });
  return counted;
}

function add(tally: Tally, { repository, class: name }: Kin, counted: ReturnType<typeof countKin>): void {
  tally.changes += counted.changes;
  if (name !== "ai") return;
  tally.aiByRepository.set(repository, (tally.aiByRepository.get(repository) ?? 0) + counted.changes);
  const more = [counted.tests, ...counted.bands];
  for (const [index, rate] of [tally.tests, ...tally.bands].entries()) {
    rate.hits += more[index]?.hits ?? 0;
    rate.count += more[index]?.count ?? 0;
  }
}

function sumOf({ bands }: Tally): Rate {
  return bands.reduce((sum, { hits, count }) => ({ hits: sum.hits + hits, count: sum.count + count }));
}

const figureOf = ({ hits, count }: Rate): Figure => ({ hits, count, estimate: wilson(hits, count) });

function figuresOf(tally: Tally, everyone: Tally): Omit<GroupStanding, keyof Standing> {
  const { kind, name, changes, aiByRepository, tests } = tally;
  const less = (all: Rate, own: Rate): Rate => ({ hits: all.hits - own.hits, count: all.count - own.count });
  const repositories = [...aiByRepository].sort(([, a], [, b]) => b - a);
  return {
    ...{ kind, name, changes, ai_changes: repositories.reduce((sum, [, count]) => sum + count, 0) },
    defects: figureOf(sumOf(tally)),
    rest: figureOf(less(sumOf(everyone), sumOf(tally))),
    tests: { own: tests, rest: less(everyone.tests, tests) },
    repository: repositories[0]?.[0] ?? null,
  };
}

/** A team's page shows itself and the services that it alone changed, not each team that it shared a change with. */
function concerns({ team, service, repository }: Scope, { kind, name }: Tally, kin: Kin): boolean {
  const fits = (wanted: string | undefined, own: GroupKind, names: string[]): boolean =>
    !wanted || (kind === own ? name === wanted : names.length === 1 && names[0] === wanted);
  return (
    (!repository || repository === kin.repository) &&
    fits(team, "team", kin.teams) &&
    fits(service, "service", kin.services)
  );
}

/**
 * Every team and service of the organisation is tested in one family, whatever the scope, so that narrowing a
 * page can neither raise a flag nor clear one.
 */
export function compareGroups(kins: Kin[], scope: Scope): Standings {
  const everyone = emptyTally("team", "");
  const byName = { team: new Map<string, Tally>(), service: new Map<string, Tally>() };
  for (const kin of kins.filter((each) => each.class !== "bot")) {
    const counted = countKin(kin);
    add(everyone, kin, counted);
    for (const kind of ["team", "service"] as const)
      for (const name of kind === "team" ? kin.teams : kin.services) {
        const tally = byName[kind].get(name) ?? emptyTally(kind, name);
        byName[kind].set(name, tally);
        add(tally, kin, counted);
        tally.inScope ||= concerns(scope, tally, kin);
      }
  }

  const tallies = [...byName.team.values(), ...byName.service.values()];
  const standings = findDivergence(
    tallies.map(({ bands }) => bands),
    everyone.bands,
  );
  const groups = tallies.flatMap((tally, index) => {
    const standing = standings[index];
    return tally.inScope && standing ? { ...figuresOf(tally, everyone), ...standing } : [];
  });
  // By name, not by rate: most gaps between teams are chance, and an order would read as a league table.
  groups.sort((a, b) => Number(b.diverges) - Number(a.diverges) || a.name.localeCompare(b.name, "en"));
  return {
    groups,
    names: {
      team: [...byName.team.keys()].sort(),
      service: [...byName.service.keys()].sort(),
      tool: unique(kins.flatMap(({ tools }) => tools)).sort(),
    },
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

/** Over the default period, for the whole organisation. */
export async function standingsOf(workspaceId: string): Promise<Standings> {
  const scope = await resolveScope(workspaceId, { time_zone: "UTC" });
  return compareGroups(scope.repositories.length > 0 ? await readKins(scope) : [], scope);
}
