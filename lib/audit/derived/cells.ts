// Tallies are kept for cells of time. Every time zone's midnight falls on a quarter of an hour, and
// each larger cell is made of whole smaller ones, so any day anywhere is the sum of a few cells.
import { QUARTER_MS } from "@/lib/platform/time-zones";

/** In quarters: 8 days, a day, 2 hours, a quarter. */
export const grains = [768, 96, 8, 1] as const;

export interface Span {
  from: Date;
  /** Not included. */
  to: Date;
}

export interface Cell {
  grain: number;
  start: number;
}

export function quarterOf(time: Date | string): number {
  return Math.floor(new Date(time).getTime() / QUARTER_MS);
}

export function isOnQuarter(time: Date): boolean {
  return time.getTime() % QUARTER_MS === 0;
}

export const floorToQuarter = (time: Date): Date => new Date(quarterOf(time) * QUARTER_MS);
export const endOfQuarter = (time: Date): Date => new Date((quarterOf(time) + 1) * QUARTER_MS);

/** The fewest cells that make up a span whose ends are on quarters. */
export function cellsOf({ from, to }: Span): Cell[] {
  const cells: Cell[] = [];
  const end = quarterOf(to);
  for (let start = quarterOf(from); start < end;) {
    const grain = grains.find((size) => start % size === 0 && start + size <= end) ?? 1;
    cells.push({ grain, start });
    start += grain;
  }
  return cells;
}
