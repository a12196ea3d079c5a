import { z } from "zod";
import { endOfQuarter, type Span } from "@/lib/audit/derived/cells";
import { invalidField } from "@/lib/platform/input";
import {
  addDays,
  cutIntoBars,
  DAY_MS,
  HOUR_MS,
  isTimeZone,
  localDay,
  startOfDay,
} from "@/lib/platform/time-zones";

export const timeZoneSchema = z
  .string()
  .max(100)
  .refine(isTimeZone, "Give an IANA time zone, such as Europe/Berlin.")
  .default("UTC");

export const monthSchema = z.string().regex(/^2[01]\d\d-(0[1-9]|1[0-2])$/, "Give a month, such as 2026-03.");
export const daySchema = z.iso
  .date("Give a day, such as 2026-03-31.")
  .regex(/^2[01]/, "Give a year from 2000 to 2199.");

export interface Period {
  current: Span;
  previous: Span;
  step: "hour" | "day" | "week";
  bars: Span[];
}

const stepMs = { hour: HOUR_MS, day: DAY_MS, week: 7 * DAY_MS };

/** Whole local days that end with `until`. While the last is not over, the period before is cut as short. */
export function periodOf(
  days: number,
  until: string | undefined,
  timeZone: string,
  now = new Date(),
): Period {
  const today = localDay(now, timeZone);
  if (until && until > today) throw invalidField("until", "Give a day that has begun.");
  const last = until ?? today;
  const start = (offset: number): Date => startOfDay(addDays(last, offset), timeZone);
  const current = { from: start(1 - days), to: last === today ? endOfQuarter(now) : start(1) };
  const asFar = start(-days).getTime() + current.to.getTime() - start(0).getTime();
  const to = last === today ? new Date(Math.min(asFar, current.from.getTime())) : current.from;
  const step = days <= 2 ? "hour" : days <= 62 ? "day" : "week";
  return {
    current,
    previous: { from: start(1 - 2 * days), to },
    step,
    bars: cutIntoBars(current, stepMs[step], timeZone),
  };
}

export function monthSpan(month: string, timeZone: string): Span {
  const next = addDays(`${month}-01`, 31).slice(0, 7);
  return { from: startOfDay(`${month}-01`, timeZone), to: startOfDay(`${next}-01`, timeZone) };
}

/** This month first, as YYYY-MM. */
export function recentMonths(count: number, timeZone: string): string[] {
  const months = [localDay(new Date(), timeZone).slice(0, 7)];
  while (months.length < count) months.push(addDays(`${months.at(-1)}-01`, -1).slice(0, 7));
  return months;
}
