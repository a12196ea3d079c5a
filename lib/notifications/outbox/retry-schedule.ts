import type { DeliveryFailure } from "./message";

const MINUTE_MS = 60_000;
const FIRST_DELAYS_MS = [1, 5, 30, 120].map((minutes) => minutes * MINUTE_MS);
const LATER_DELAY_MS = 6 * 60 * MINUTE_MS;
const LONGEST_RETRY_AFTER_MS = 24 * 60 * MINUTE_MS;
const JITTER = 0.1;

/** Counted from when a message was posted, so that a backlog does not multiply the wait. */
export const RETRY_DAYS = 3;

/** When to try again after attempt number `attempts` failed, or null to give up. */
export function nextAttemptAt(
  { attempts, createdAt }: { attempts: number; createdAt: Date },
  { final, retryAfterMs = 0 }: DeliveryFailure,
  now: Date,
): Date | null {
  const expired = now.getTime() - createdAt.getTime() >= RETRY_DAYS * 24 * 60 * MINUTE_MS;
  if (final || expired) return null;
  const backOff = (FIRST_DELAYS_MS[attempts - 1] ?? LATER_DELAY_MS) * (1 + Math.random() * JITTER);
  return new Date(now.getTime() + Math.max(backOff, Math.min(retryAfterMs, LONGEST_RETRY_AFTER_MS)));
}

const FEED_DELAYS_MS = [5, 30, 60].map((seconds) => seconds * 1000);
const LATER_FEED_DELAY_MS = 5 * MINUTE_MS;

/** A feed never gives up, and never skips: every event must arrive. */
export function nextFeedAttemptAt(attempts: number, { retryAfterMs = 0 }: DeliveryFailure, now: Date): Date {
  const backOff = FEED_DELAYS_MS[attempts - 1] ?? LATER_FEED_DELAY_MS;
  return new Date(now.getTime() + Math.max(backOff, Math.min(retryAfterMs, 60 * MINUTE_MS)));
}

/** A Retry-After header holds seconds or a date. Anything else asks for no wait. */
export function parseRetryAfter(header: string | undefined, now: Date): number {
  const text = header?.trim() ?? "";
  const asked = /^\d+$/.test(text) ? Number(text) * 1000 : Date.parse(text) - now.getTime();
  return asked > 0 ? asked : 0;
}
