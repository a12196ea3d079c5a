import type { Estimate } from "../statistics/intervals";
import type { Measure } from "./measures";

const significant = new Intl.NumberFormat("en", { maximumSignificantDigits: 2 });
const signed = new Intl.NumberFormat("en", { maximumFractionDigits: 2, signDisplay: "exceptZero" });

export function formatPercent(share: number): string {
  const percent = share * 100;
  return `${percent > 0 && percent < 1 ? significant.format(percent) : Number(percent.toFixed(1))}%`;
}

export function formatRatio(ratio: number): string {
  return ratio >= 10 ? ratio.toFixed(0) : ratio.toFixed(2);
}

export const formatPoints = (points: number): string => signed.format(points).replace("-", "−");

export function formatSeconds(seconds: number): string {
  const [size, unit] =
    seconds >= 172_800
      ? [86_400, "d"]
      : seconds >= 3600
        ? [3600, "h"]
        : seconds >= 60
          ? [60, "min"]
          : [1, "s"];
  const count = seconds / size;
  return `${Number(count.toFixed(count < 10 ? 1 : 0))} ${unit}`;
}

export const formats: Record<Measure["kind"], (value: number) => string> = {
  rate: formatPercent,
  mean: formatPoints,
  median: formatSeconds,
};

export function formatInterval({ low, high }: Estimate, format: (value: number) => string): string {
  return low === null || high === null ? "too few for an interval" : `${format(low)} to ${format(high)}`;
}
