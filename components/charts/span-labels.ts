import { DAY_MS, HOUR_MS } from "@/lib/platform/time-zones";

interface Span {
  from: Date;
  to: Date;
}

const formats = new Map<string, Intl.DateTimeFormat>();
const parts = {
  day: { month: "short", day: "numeric" },
  date: { year: "numeric", month: "short", day: "numeric" },
  clock: { hour: "2-digit", minute: "2-digit", hourCycle: "h23" },
  second: { hour: "2-digit", minute: "2-digit", second: "2-digit", hourCycle: "h23" },
} as const;

/** Formats are slow to make, and a chart needs hundreds of labels. */
export function formatIn(timeZone: string, part: keyof typeof parts, time: Date): string {
  const name = `${part} ${timeZone.toLowerCase()}`;
  const format = formats.get(name) ?? new Intl.DateTimeFormat("en", { ...parts[part], timeZone });
  formats.set(name, format);
  return format.format(time);
}

/** "Mar 3", "Mar 3 – Mar 9" or "Mar 3, 09:00 – 10:00". */
export function describeSpan({ from, to }: Span, timeZone: string): string {
  const [first, last] = [from, new Date(to.getTime() - 1)].map((time) => formatIn(timeZone, "day", time));
  const [start, end] = [from, to].map((time) => formatIn(timeZone, "clock", time));
  if (start === "00:00" && end === "00:00") return first === last ? `${first}` : `${first} – ${last}`;
  return first === last
    ? `${first}, ${start} – ${end}`
    : `${first}, ${start} – ${formatIn(timeZone, "day", to)}, ${end}`;
}

/** For each bar, a short label for the axis and a whole one for its tooltip. */
export function labelSpans(spans: Span[], timeZone: string): { label: string; title: string }[] {
  const longest = Math.max(...spans.map(({ from, to }) => to.getTime() - from.getTime()));
  const length = (spans.at(-1)?.to.getTime() ?? 0) - (spans[0]?.from.getTime() ?? 0);
  return spans.map((span) => {
    const [day, clock] = (["day", "clock"] as const).map((part) => formatIn(timeZone, part, span.from));
    const label =
      longest > DAY_MS - 2 * HOUR_MS ? day : length > DAY_MS + HOUR_MS ? `${day}, ${clock}` : clock;
    return { label: label ?? "", title: describeSpan(span, timeZone) };
  });
}
