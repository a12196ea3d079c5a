import { createHash } from "node:crypto";
import { z } from "zod";
import { endOf, maxPageSize, startOf, type PageChoice } from "./choose-page";
import type { Page } from "./forge-api";
import type { Cursor } from "./types";
import type { ListedPull } from "./vendor";

/** A pass walks the list from the last updated down to `floor`. Times are epoch milliseconds. */
const placeSchema = z.object({
  /** Pulls merged before this were passed over. */
  since: z.number().nullable(),
  /** Earlier passes have saved all that was last updated before this. */
  floor: z.number().nullable(),
  /** How far down the list the pass has come, and the largest page that the server gives. */
  offset: z.int().nonnegative(),
  pageSize: z.int().positive(),
  /** When the pass read its first page, and what was on it. */
  startedAt: z.number().nullable(),
  topDigest: z.string().nullable(),
  /** The pull down to which the pass has saved everything. */
  lastKey: z.string().nullable(),
  lastUpdatedAt: z.number().nullable(),
  /** Rate limits met since the last progress. */
  refusals: z.int().nonnegative(),
});

export type Place = z.infer<typeof placeSchema>;

/** Each pass goes this much further back, since an update can reach the list later than the time that it bears. */
const lateness = 5 * 60_000;
const top = {
  offset: 0,
  pageSize: maxPageSize,
  startedAt: null,
  topDigest: null,
  lastKey: null,
  lastUpdatedAt: null,
  refusals: 0,
};

/** Starts afresh if the cursor is not ours, or passed over pulls that are wanted now. */
export function placeOf(cursor: Cursor | null, sinceDate: Date | null): Place {
  const since = sinceDate?.getTime() ?? null;
  const { data: place } = placeSchema.safeParse(cursor);
  if (!place || (since ?? -Infinity) < (place.since ?? -Infinity)) return { ...top, since, floor: null };
  return { ...place, since };
}

/** Null where the whole list is wanted. A merge is an update, so `since` bounds the walk too. */
export function floorOf({ since, floor }: Place): Date | null {
  const bounds = [since === null ? null : since - lateness, floor].filter((bound) => bound !== null);
  return bounds.length > 0 ? new Date(Math.max(...bounds)) : null;
}

/** Whether a page leaves no gap after what the pass has saved. An equal time proves nothing: many share one. */
export function joinsOn(place: Place, choice: PageChoice, pulls: ListedPull[]): boolean {
  const { offset, lastKey, lastUpdatedAt } = place;
  const isMeantToOverlap = choice.number > 1 && startOf(choice) < offset;
  const isPassed = (pull: ListedPull): boolean =>
    keyOf(pull) === lastKey || pull.updatedAt.getTime() > (lastUpdatedAt ?? Infinity);
  return !isMeantToOverlap || pulls.some(isPassed);
}

/** Where to go once a page's pulls are saved. */
export function advance(
  place: Place,
  choice: PageChoice,
  page: Page<ListedPull>,
): { next: Place; isComplete: boolean } {
  const { items, hasNext, asOf } = page;
  const last = items.at(-1);
  const floor = floorOf(place);
  const isFirst = choice.number === 1;
  const startedAt = isFirst || place.startedAt === null ? asOf.getTime() : place.startedAt;
  const topDigest = isFirst ? digestOf(items) : place.topDigest;

  if (!last || !hasNext || (floor && last.updatedAt < floor)) {
    // A pull that is updated during a pass of several pages jumps behind it, so another pass follows.
    const next = { ...place, ...top, floor: startedAt - lateness, topDigest: isFirst ? null : topDigest };
    return { next, isComplete: isFirst };
  }

  const isUnchangedSinceLastPass = place.lastKey === null && place.topDigest === topDigest;
  if (isUnchangedSinceLastPass) return { next: { ...place, ...top }, isComplete: true };

  // A server may cap pages below the size that was asked for.
  const paging = isFirst ? { offset: items.length, pageSize: items.length } : { offset: endOf(choice) };
  const passed = { lastKey: keyOf(last), lastUpdatedAt: last.updatedAt.getTime() };
  return { next: { ...place, ...paging, ...passed, startedAt, topDigest, refusals: 0 }, isComplete: false };
}

/** Changes when the pull is updated, which is when it moves in the list. */
function keyOf({ number, updatedAt }: ListedPull): string {
  return `${number}@${updatedAt.getTime()}`;
}

function digestOf(pulls: ListedPull[]): string {
  return createHash("sha256").update(pulls.map(keyOf).join()).digest("hex");
}
