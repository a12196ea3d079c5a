import { quoted, RowFault } from "./faults";

type Day = [year: number, month: number, day: number];

const MAX_TIME_LENGTH = 100;
const monthNames =
  "january february march april may june july august september october november december".split(" ");

const weekday = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? /i;
const timeOfDay =
  /(?:T|,? (?:at )?)(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)? ?([ap]m)? ?(?:Z|UTC|GMT)? ?(?:([+-])(\d\d?):?(\d\d)?)?(?: UTC)?$/i;

const padded = (number: number | string, width = 2): string => String(number).padStart(width, "0");
const fullYear = (year: string): number => Number(year) + (year.length === 2 ? 2000 : 0);
const monthNumber = (name: string): number => monthNames.findIndex((month) => month.startsWith(name)) + 1;

function numericDay(text: string): Day | null {
  const [, first, separator, second, year] = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d\d|\d{4})$/.exec(text) ?? [];
  if (!year) return null;
  const [a, b] = [Number(first), Number(second)];
  // Wherever dots separate a date, the day comes first.
  if (separator === "." || a > 12 || a === b) return [fullYear(year), b, a];
  if (b > 12) return [fullYear(year), a, b];
  const reading = (month: number, day: number): string => `${fullYear(year)}-${padded(month)}-${padded(day)}`;
  throw new RowFault(`at: ${quoted(text)} is ambiguous. Write ${reading(a, b)} or ${reading(b, a)}.`);
}

function dayOf(text: string): Day | null {
  const yearFirst = /^(\d{4})[-/.](\d\d?)[-/.](\d\d?)$/.exec(text) ?? /^(\d{4})(\d\d)(\d\d)$/.exec(text);
  if (yearFirst) return [Number(yearFirst[1]), Number(yearFirst[2]), Number(yearFirst[3])];

  const words = text.toLowerCase().replace(/(?<=\d)(?:st|nd|rd|th)\b/, "");
  const { day, month, year } =
    (
      /^(?<day>\d\d?)[-/. ]+(?<month>[a-z]{3,})[-/., ]+(?<year>\d\d|\d{4})$/.exec(words) ??
      /^(?<month>[a-z]{3,})[-/. ]+(?<day>\d\d?)[-/, ]+(?<year>\d\d|\d{4})$/.exec(words)
    )?.groups ?? {};
  return month && year ? [fullYear(year), monthNumber(month), Number(day)] : numericDay(text);
}

function isoDay([year, month, day]: Day): string | null {
  const iso = `${padded(year, 4)}-${padded(month)}-${padded(day)}`;
  // `Date` carries 30 February over into March.
  return year >= 1970 && new Date(Date.UTC(year, month - 1, day)).toISOString().startsWith(iso) ? iso : null;
}

function isoTime(match: RegExpExecArray): string | null {
  const [, hours, minutes, seconds = "00", fraction, half, sign, zoneHours = "", zoneMinutes = "00"] = match;
  const hour = half ? (Number(hours) % 12) + (half.toLowerCase() === "pm" ? 12 : 0) : Number(hours);
  if (Number(hours) > (half ? 12 : 23) || Number(minutes) > 59 || Number(seconds) > 59) return null;
  const zone = sign ? `${sign}${padded(zoneHours)}:${zoneMinutes}` : "Z";
  return `${padded(hour)}:${minutes}:${seconds}${fraction ? `.${fraction}` : ""}${zone}`;
}

function isoOf(text: string): string | null {
  if (/^1\d{9}(?:\d{3})?$/.test(text)) return new Date(Number(text.padEnd(13, "0"))).toISOString();
  const clock = timeOfDay.exec(text);
  const parts = dayOf(text.slice(0, clock?.index).replace(weekday, ""));
  const day = parts && isoDay(parts);
  if (!day || !clock) return day;
  const time = isoTime(clock);
  return time && `${day}T${time}`;
}

/** A day or a time as people and trackers write it, in ISO 8601. A time without a zone is taken as UTC. */
export function parseTime(text: string): string {
  const iso = text.length > MAX_TIME_LENGTH ? null : isoOf(text.replace(/\s+/g, " "));
  if (iso) return iso;
  const fault = /^\d{5}(?:[.,]\d+)?$/.test(text)
    ? "looks like a spreadsheet's count of days"
    : "is not a day or a time that can be read";
  throw new RowFault(`at: ${quoted(text)} ${fault}. Write it as 2026-03-04 or 2026-03-04 10:00 +01:00.`);
}
