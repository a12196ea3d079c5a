export const QUARTER_MS = 15 * 60_000;
export const HOUR_MS = 3600_000;
export const DAY_MS = 24 * HOUR_MS;

const formats = new Map<string, Intl.DateTimeFormat>();

function formatFor(timeZone: string): Intl.DateTimeFormat {
  const key = timeZone.toLowerCase();
  const format =
    formats.get(key) ??
    new Intl.DateTimeFormat("en-US", { timeZone, year: "numeric", month: "2-digit", day: "2-digit" });
  formats.set(key, format);
  return format;
}

export function isTimeZone(zone: string): boolean {
  try {
    return Boolean(formatFor(zone));
  } catch {
    return false;
  }
}

/** It comes from a cookie, so it may be anything. */
export function usableTimeZone(zone = "UTC"): string {
  return isTimeZone(zone) ? zone : "UTC";
}

/** YYYY-MM-DD. */
export function localDay(time: Date, timeZone: string): string {
  const [month, day, year] = formatFor(timeZone).format(time).split("/");
  return `${year}-${month}-${day}`;
}

export function addDays(day: string, days: number): string {
  return new Date(Date.parse(day) + days * DAY_MS).toISOString().slice(0, 10);
}

/** Searched for, not computed from an offset: in some zones a change of the clocks skips midnight itself. */
export function startOfDay(day: string, timeZone: string): Date {
  const utc = Date.parse(day) / QUARTER_MS;
  let [before, within] = [utc - 64, utc + 64];
  while (within - before > 1) {
    const middle = Math.floor((before + within) / 2);
    if (localDay(new Date(middle * QUARTER_MS), timeZone) < day) before = middle;
    else within = middle;
  }
  return new Date(within * QUARTER_MS);
}

/** Cuts a span into bars of `stepMs`, counted from local midnights, so a day may have 23 or 25 hours. */
export function cutIntoBars(
  { from, to }: { from: Date; to: Date },
  stepMs: number,
  timeZone: string,
): { from: Date; to: Date }[] {
  const edges = [from.getTime()];
  const days = Math.ceil(stepMs / DAY_MS);
  let day = localDay(from, timeZone);
  for (let start = startOfDay(day, timeZone).getTime(); start < to.getTime();) {
    day = addDays(day, days);
    const end = startOfDay(day, timeZone).getTime();
    for (let edge = start; edge < end; edge += stepMs < DAY_MS ? stepMs : Infinity)
      if (edge > from.getTime() && edge < to.getTime()) edges.push(edge);
    start = end;
  }
  return edges.map((edge, index) => ({ from: new Date(edge), to: new Date(edges[index + 1] ?? to) }));
}
