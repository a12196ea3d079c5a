/** For 95% intervals. */
export const Z = 1.96;

export interface Estimate {
  value: number;
  /** Null where there is too little to bound it. */
  low: number | null;
  high: number | null;
}

export interface Moments {
  count: number;
  sum: number;
  squares: number;
}

/** Wilson's score interval, which unlike the usual one holds for few events or none. */
export function wilson(hits: number, count: number): Estimate | null {
  if (count === 0) return null;
  const value = hits / count;
  const spread = Z ** 2 / count;
  const middle = value + spread / 2;
  const reach = Z * Math.sqrt((value * (1 - value) + spread / 4) / count);
  return {
    value,
    low: hits === 0 ? 0 : (middle - reach) / (1 + spread),
    high: hits === count ? 1 : (middle + reach) / (1 + spread),
  };
}

/** The share of a normal distribution above `z`, by Abramowitz and Stegun's 26.2.17: good to 7 places. */
export function normalTail(z: number): number {
  const t = 1 / (1 + 0.2316419 * Math.abs(z));
  const series =
    t * (0.31938153 + t * (-0.356563782 + t * (1.781477937 + t * (-1.821255978 + t * 1.330274429))));
  const tail = (Math.exp(-(z ** 2) / 2) / Math.sqrt(2 * Math.PI)) * series;
  return z < 0 ? 1 - tail : tail;
}

/** Student's t for a 95% interval, by the Cornish-Fisher expansion, which fails below three degrees of freedom. */
export function studentT(degrees: number): number {
  if (degrees < 3) return degrees === 1 ? 12.706 : 4.303;
  const terms = [2.3723, 2.8227, 2.5561, 1.5897];
  return terms.reduce((t, term, index) => t + term / degrees ** (index + 1), Z);
}

/** Of one value about the mean. */
export function varianceOf({ count, sum, squares }: Moments): number {
  return Math.max(0, squares - sum ** 2 / count) / (count - 1);
}

export function meanOf(moments: Moments): Estimate | null {
  const { count, sum } = moments;
  if (count === 0) return null;
  const value = sum / count;
  if (count === 1) return { value, low: null, high: null };
  const reach = studentT(count - 1) * Math.sqrt(varianceOf(moments) / count);
  return { value, low: value - reach, high: value + reach };
}

/** Its interval lies between two of the values themselves, so it assumes nothing of their distribution. */
export function medianOf(values: Int32Array): Estimate | null {
  const count = values.length;
  if (count === 0) return null;
  const sorted = values.toSorted();
  const value = ((sorted[(count - 1) >> 1] ?? 0) + (sorted[count >> 1] ?? 0)) / 2;
  const rank = Math.floor((count + 1 - Z * Math.sqrt(count)) / 2);
  return { value, low: sorted[rank - 1] ?? null, high: sorted[count - rank] ?? null };
}
