export interface PageChoice {
  size: number;
  /** From 1. */
  number: number;
}

export const maxPageSize = 100;

/**
 * The page that reaches furthest past the first `offset` pulls and still holds the last of them.
 * Pulls slide up the list when one above them is reopened or deleted. Only an overlap shows, in
 * a single answer, that none slid out of sight, and only a change of size makes pages overlap.
 */
export function choosePage(offset: number, maxSize: number): PageChoice {
  let best = { size: maxSize, number: Math.max(Math.ceil(offset / maxSize), 1) };
  for (let size = maxSize - 1; size > 1; size--) {
    const page = { size, number: Math.ceil(offset / size) };
    if (endOf(page) > endOf(best)) best = page;
  }
  // Every size divides the offset, which happens only where a server caps pages at a handful.
  return endOf(best) > offset ? best : { ...best, number: best.number + 1 };
}

export function startOf({ size, number }: PageChoice): number {
  return size * (number - 1);
}

export function endOf({ size, number }: PageChoice): number {
  return size * number;
}
