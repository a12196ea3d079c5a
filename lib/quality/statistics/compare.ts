import { type Estimate, type Moments, normalTail, varianceOf, Z } from "./intervals";

export const MIN_CHANGES = 30;
export const MIN_EVENTS = 10;

export interface Rate {
  hits: number;
  count: number;
}

/** One size band: those being looked at, and those that they are compared with. */
export type Stratum<Figures> = [subject: Figures, other: Figures];

export interface Comparison extends Estimate {
  low: number;
  high: number;
  /** Two-sided. */
  p: number;
}

const total = <Item>(items: Item[], of: (item: Item) => number): number =>
  items.reduce((sum, item) => sum + of(item), 0);

function around(value: number, variance: number): Comparison {
  const error = Math.sqrt(variance);
  const p = value === 0 ? 1 : 2 * normalTail(Math.abs(value) / error);
  return { value, low: value - Z * error, high: value + Z * error, p };
}

export function fromLogs({ value, low, high, p }: Comparison): Comparison {
  return { value: Math.exp(value), low: Math.exp(low), high: Math.exp(high), p };
}

/** Only a band that holds both sides can compare them. */
function shared<Figures extends { count: number }>(strata: Stratum<Figures>[]): Stratum<Figures>[] {
  return strata.filter((sides) => sides.every(({ count }) => count > 0));
}

function hasEnough(strata: Stratum<{ count: number }>[]): boolean {
  return (
    Math.min(
      total(strata, ([a]) => a.count),
      total(strata, ([, b]) => b.count),
    ) >= MIN_CHANGES
  );
}

/** The Mantel-Haenszel risk ratio, with the variance of Greenland and Robins. */
export function mantelHaenszel(strata: Stratum<Rate>[]): Comparison {
  const bands = shared(strata);
  const weighted = (of: (subject: Rate, other: Rate, all: number) => number): number =>
    total(bands, ([subject, other]) => of(subject, other, subject.count + other.count));
  const r = weighted((a, b, all) => (a.hits * b.count) / all);
  const s = weighted((a, b, all) => (b.hits * a.count) / all);
  const padded = ({ hits, count }: Rate): Rate => ({ hits: hits + 0.5, count: count + 1 });
  if (bands.length > 0 && r * s === 0) return mantelHaenszel(bands.map(([a, b]) => [padded(a), padded(b)]));
  const spread = weighted(
    (a, b, all) => (a.count * b.count * (a.hits + b.hits) - a.hits * b.hits * all) / all ** 2,
  );
  return fromLogs(around(Math.log(r / s), spread / (r * s)));
}

/** The subject's rate over the other's, size for size. Null if there are too few to tell. */
export function compareRates(strata: Stratum<Rate>[]): Comparison | null {
  const bands = shared(strata);
  if (!hasEnough(bands) || total(bands, ([a, b]) => a.hits + b.hits) < MIN_EVENTS) return null;
  const ratio = mantelHaenszel(bands);
  // The half events that stand in for none must not make a side with none look the worse.
  const [subject, other] = [total(bands, ([a]) => a.hits), total(bands, ([, b]) => b.hits)];
  return (subject === 0 && ratio.value > 1) || (other === 0 && ratio.value < 1) ? null : ratio;
}

/** The subject's mean less the other's, with the bands weighted as Mantel and Haenszel weight them. */
export function compareMeans(strata: Stratum<Moments>[]): Comparison | null {
  // A variance takes two values.
  const bands = strata.filter((sides) => sides.every(({ count }) => count > 1));
  if (!hasEnough(bands)) return null;
  const weightOf = ([a, b]: Stratum<Moments>): number => (a.count * b.count) / (a.count + b.count);
  const weights = total(bands, weightOf);
  const difference = total(bands, ([a, b]) => weightOf([a, b]) * (a.sum / a.count - b.sum / b.count));
  const variance = total(
    bands,
    ([a, b]) => weightOf([a, b]) ** 2 * (varianceOf(a) / a.count + varianceOf(b) / b.count),
  );
  return around(difference / weights, variance / weights ** 2);
}
