import type { Tx } from "@/lib/platform/db";
import type { Change } from "@/lib/platform/generated/client";
import type { Owners } from "../judge/services";
import { mergeLines, unpackLines } from "./pack-lines";
import type { CoverageReport } from "./types";

export interface CoverageDelta {
  coverageDelta: number | null;
  coverageDeltas: Record<string, number> | null;
}

type Totals = Map<string, { ran: number; lines: number }>;

const unknown: CoverageDelta = { coverageDelta: null, coverageDeltas: null };

function percentOf(totals: Totals, services: string[]): number {
  const own = services.flatMap((service) => totals.get(service) ?? []);
  return (100 * own.reduce((sum, { ran }) => sum + ran, 0)) / own.reduce((sum, { lines }) => sum + lines, 0);
}

/**
 * A function from a change to the coverage of its services, less that at its parent. Only the reports and the
 * services that both commits have are compared, since a suite that did not run has lost no coverage.
 */
export async function coverageDeltas(
  tx: Tx,
  repositoryId: string,
  changes: Change[],
  ownersOf: (path: string) => Owners,
): Promise<(change: Change, services: string[]) => Promise<CoverageDelta>> {
  const reports = await tx.$queryRaw<{ sha: string; names: string[] }[]>`
    SELECT sha, array_agg(name ORDER BY name) AS names FROM "Coverage"
    WHERE "repositoryId" = ${repositoryId} AND located > 0
      AND sha = ANY(${changes.flatMap(({ sha, parent }) => [sha, parent ?? ""])}::text[]) GROUP BY sha`;
  const namesOf = new Map(reports.map(({ sha, names }) => [sha, names]));
  // One change is the parent of the next.
  let last: { key: string; totals: Totals } | null = null;

  async function totalsOf(sha: string, names: string[]): Promise<Totals> {
    const key = JSON.stringify([sha, names]);
    if (last?.key === key) return last.totals;
    const files: CoverageReport["files"] = new Map();
    for (const { lines } of await tx.coverage.findMany({ where: { repositoryId, sha, name: { in: names } } }))
      for (const [path, ran] of unpackLines(lines)) mergeLines(files, path, ran);
    const totals: Totals = new Map();
    for (const [path, lines] of files) {
      const { service } = ownersOf(path);
      const sum = totals.get(service) ?? { ran: 0, lines: 0 };
      const ran = [...lines.values()].filter(Boolean).length;
      if (lines.size > 0) totals.set(service, { ran: sum.ran + ran, lines: sum.lines + lines.size });
    }
    last = { key, totals };
    return totals;
  }

  return async ({ sha, parent }, touched) => {
    const names = namesOf.get(sha)?.filter((name) => namesOf.get(parent ?? "")?.includes(name)) ?? [];
    if (!parent || names.length === 0) return unknown;
    const before = await totalsOf(parent, names);
    const after = await totalsOf(sha, names);
    const services = touched.filter((service) => before.has(service) && after.has(service));
    if (services.length === 0) return unknown;
    const deltaOf = (some: string[]): number => percentOf(after, some) - percentOf(before, some);
    return {
      coverageDelta: deltaOf(services),
      coverageDeltas: Object.fromEntries(services.map((service) => [service, deltaOf([service])])),
    };
  };
}
