const units: [Intl.RelativeTimeFormatUnit, seconds: number][] = [
  ["year", 365 * 86_400],
  ["month", 30 * 86_400],
  ["day", 86_400],
  ["hour", 3600],
  ["minute", 60],
];

export function relativeTime(time: Date, now: Date): string {
  const seconds = (time.getTime() - now.getTime()) / 1000;
  const [unit, size] = units.find(([, length]) => Math.abs(seconds) >= length) ?? [];
  return unit && size
    ? new Intl.RelativeTimeFormat("en").format(Math.round(seconds / size), unit)
    : "just now";
}

export function formatNumber(value: number): string {
  return value.toLocaleString("en");
}

export function formatDuration(milliseconds: number): string {
  const seconds = Math.round(milliseconds / 1000);
  if (seconds < 60) return milliseconds < 1000 ? "under 1 s" : `${seconds} s`;
  const minutes = Math.round(seconds / 60);
  return minutes < 60 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

export function formatBytes(bytes: number): string {
  if (bytes < 1000) return `${bytes} B`;
  return bytes < 999_500 ? `${Math.round(bytes / 1000)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
}

/** A calendar day, YYYY-MM-DD, which no time zone may shift. */
export function formatDay(day: string, year = true): string {
  return new Date(day).toLocaleDateString("en", {
    month: "short",
    day: "numeric",
    year: year ? "numeric" : undefined,
    timeZone: "UTC",
  });
}

/** "in_review" as "In review". */
export function sentenceCase(word: string): string {
  if (word === "api") return "API";
  return word.charAt(0).toUpperCase() + word.slice(1).replaceAll("_", " ");
}

/** What was typed into a text area, one item a line. */
export function linesOf(text: string): string[] {
  return text
    .split("\n")
    .map((line) => line.trim())
    .filter(Boolean);
}
