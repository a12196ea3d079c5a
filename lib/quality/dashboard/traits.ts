import { Prisma } from "@/lib/platform/db";
import { DAY_MS } from "@/lib/platform/time-zones";
import { REVERT_WINDOW_DAYS } from "../rules/rules";
import type { Scope } from "./scope";
import type { Subset } from "./subsets";

/** What a verdict `v` says of its change. `delta` is its coverage delta in the scope. */
const storedTraits = {
  traceable: "v.defect IS NOT NULL",
  defect: "v.defect IS TRUE",
  reverted: "v.reverted",
  reported: "v.reported",
  unlinked: 'v."unlinkedRevert"',
  hasPaths: 'v."touchesTests" IS NOT NULL',
  tested: 'v."touchesTests" IS TRUE',
  hasDelta: "delta IS NOT NULL",
  hasPull: "v.review IS NOT NULL",
  endsPull: 'v."mergeSeconds" IS NOT NULL',
  approved: "(v.review = 'approved') IS TRUE",
  rushed: "(v.review = 'rushed') IS TRUE",
};

/** These hold between two times, which move as a repository is read, so they are not stored. */
export const timedTraits = ["oldForReverts", "oldForDefects", "pending", "reportable", "pullsKnown"] as const;

type TimedTrait = (typeof timedTraits)[number];
type Trait = keyof typeof storedTraits | TimedTrait;
type Condition = Partial<Record<Trait, boolean>>;

/** In milliseconds, both ends included. */
export type Span = [from: number, until: number];

export function spansOf(
  repository: Scope["repositories"][number],
  { rules }: Scope,
): Record<TimedTrait, Span> {
  const before = (time: Date | null, days = 0): number => (time ? time.getTime() - days * DAY_MS : -Infinity);
  return {
    oldForReverts: [-Infinity, before(repository.observedUntil, REVERT_WINDOW_DAYS)],
    oldForDefects: [-Infinity, before(repository.observedUntil, rules.defect_window_days)],
    pending: [before(repository.untracedFrom, rules.defect_window_days), before(repository.untracedUntil)],
    reportable: [repository.reportsFrom?.getTime() ?? Infinity, Infinity],
    pullsKnown: [-Infinity, before(repository.pullsUntil)],
  };
}

const traced = { oldForDefects: true, pending: false };

/** One condition serves a figure and the list behind it, so that the two cannot disagree. */
const conditions: Record<Subset, Condition> = {
  defect_eligible: { ...traced, traceable: true },
  defective: { ...traced, defect: true },
  defect_young: { oldForDefects: false },
  defect_pending: { oldForDefects: true, pending: true },
  defect_unknown: { ...traced, traceable: false },
  report_eligible: { oldForDefects: true, reportable: true },
  reported: { oldForDefects: true, reportable: true, reported: true },
  report_unknown: { oldForDefects: true, reportable: false },
  revert_eligible: { oldForReverts: true },
  reverted: { oldForReverts: true, reverted: true },
  revert_young: { oldForReverts: false },
  unlinked_revert: { unlinked: true },
  covered: { hasDelta: true },
  uncovered: { hasDelta: false },
  pulled: { endsPull: true },
  unread: { endsPull: true, approved: false },
  unreviewed: { endsPull: true, approved: false, rushed: false },
  rushed: { rushed: true },
  direct: { hasPull: false, pullsKnown: true },
  pull_unknown: { hasPull: false, pullsKnown: false },
  tested: { tested: true },
  untested: { hasPaths: true, tested: false },
};

const traitNames = [...Object.keys(storedTraits), ...timedTraits];

export const bitOf = (trait: Trait): number => 1 << traitNames.indexOf(trait);

export const TRAIT_BITS = traitNames.length;

/** A verdict's stored traits, each in its bit. */
export const storedBits = Prisma.raw(
  Object.values(storedTraits)
    .map((holds, index) => `((${holds})::int << ${index})`)
    .join(" | "),
);

/** A change is in the subset if `bits & mask` is `wanted`. */
export function testOf(subset: Subset): { mask: number; wanted: number } {
  const traits = Object.entries(conditions[subset]) as [Trait, boolean][];
  return {
    mask: traits.reduce((bits, [trait]) => bits | bitOf(trait), 0),
    wanted: traits.reduce((bits, [trait, holds]) => bits | (holds ? bitOf(trait) : 0), 0),
  };
}

/** The same test in SQL, of a verdict `v` and its `delta`. */
export function conditionOf(subset: Subset, scope: Scope): Prisma.Sql {
  const asTime = (time: number): string =>
    Number.isFinite(time) ? new Date(time).toISOString() : String(time);
  const tests = Object.entries(conditions[subset]).map(([trait, holds]) => {
    if (trait in storedTraits)
      return Prisma.sql`(${Prisma.raw(storedTraits[trait as keyof typeof storedTraits])}) = ${holds}`;
    const spans = scope.repositories.map((each) => [
      each.id,
      ...spansOf(each, scope)[trait as TimedTrait].map(asTime),
    ]);
    const [ids, froms, untils] = [0, 1, 2].map((column) => spans.map((span) => span[column]));
    return Prisma.sql`EXISTS (
      SELECT FROM unnest(${ids}::text[], ${froms}::text[]::timestamptz[], ${untils}::text[]::timestamptz[]) AS r(id, first, last)
      WHERE r.id = v."repositoryId" AND (v.at BETWEEN first AND last) = ${holds})`;
  });
  return Prisma.join(tests, " AND ");
}

export function coverageDeltaOf({ service }: Scope): Prisma.Sql {
  return service ? Prisma.sql`(v."coverageDeltas" ->> ${service})::float8` : Prisma.sql`v."coverageDelta"`;
}

/** The verdicts `v` of the period, each with its `delta`, as a query's FROM and the start of its WHERE. */
export function verdictsIn(scope: Scope, repositories = scope.repositories): Prisma.Sql {
  return Prisma.sql`"Verdict" v, LATERAL (SELECT ${coverageDeltaOf(scope)} AS delta) AS coverage
    WHERE v."repositoryId" = ANY(${repositories.map(({ id }) => id)}::text[])
      AND v.at >= ${scope.span.from} AND v.at < ${scope.span.to}`;
}
