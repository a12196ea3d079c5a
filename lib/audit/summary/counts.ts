import type { Span } from "../derived/cells";

export const facetNames = [
  "kind",
  "outcome",
  "surface",
  "actor",
  "team",
  "action",
  "source",
  "client",
] as const;
export type FacetName = (typeof facetNames)[number];

export interface Count {
  value: string;
  count: number;
}

export interface Bar extends Span {
  allowed: number;
  /** Every other outcome. */
  other: number;
  /** More than the events where some stand for a flood. */
  attempts: number;
}

export type FacetCounts = Record<FacetName, Count[]>;

const VALUES_SHOWN = 50;

/** Adds up the counts of equal values, and keeps the commonest. */
export function commonest(counts: Count[]): Count[] {
  const sums = new Map<string, number>();
  for (const { value, count } of counts) sums.set(value, count + (sums.get(value) ?? 0));
  return [...sums]
    .map(([value, count]) => ({ value, count }))
    .sort((a, b) => b.count - a.count || a.value.localeCompare(b.value))
    .slice(0, VALUES_SHOWN);
}

export function toFacets(countsOf: (name: FacetName) => Count[]): FacetCounts {
  return Object.fromEntries(facetNames.map((name) => [name, commonest(countsOf(name))])) as FacetCounts;
}

export function toBars(
  spans: Span[],
  counts: { span: number; allowed: boolean; count: number; attempts: number }[],
): Bar[] {
  const bars = spans.map((span) => ({ ...span, allowed: 0, other: 0, attempts: 0 }));
  for (const { span, allowed, count, attempts } of counts) {
    const bar = bars[span];
    if (!bar) continue;
    bar[allowed ? "allowed" : "other"] += count;
    bar.attempts += attempts;
  }
  return bars;
}
