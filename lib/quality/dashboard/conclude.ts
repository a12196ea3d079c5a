import { plural } from "@/lib/platform/text";
import { type Comparison, MIN_CHANGES, MIN_EVENTS } from "../statistics/compare";
import type { MeasureFigures } from "./figure-measure";
import { formatInterval, formatPoints, formatRatio } from "./format";
import { type MeasureName, measures } from "./measures";
import type { Subset } from "./subsets";

export interface Conclusion {
  /** Of AI-assisted changes against those with no mark. */
  verdict: "no_data" | "too_few" | "unclear" | "higher" | "lower";
  sentence: string;
}

const wordings: Record<MeasureName, { topic: string; event: string; says(size: string): string }> = {
  defects: { topic: "defects", event: "defect", says: (ratio) => `needed a fix ${ratio} times as often as` },
  reported: {
    topic: "reported defects",
    event: "reported defect",
    says: (ratio) => `had a defect reported ${ratio} times as often as`,
  },
  reverts: { topic: "reverts", event: "revert", says: (ratio) => `were reverted ${ratio} times as often as` },
  coverage: { topic: "coverage", event: "", says: (points) => `moved coverage by ${points} points against` },
  merge_time: {
    topic: "time to merge",
    event: "",
    says: (ratio) => `took ${ratio} times as long to merge as`,
  },
  review: {
    topic: "review",
    event: "such merge",
    says: (ratio) => `were merged with no review, or too fast, ${ratio} times as often as`,
  },
};

function whyTooFew(name: MeasureName, { ai, none }: MeasureFigures): string {
  const events = (ai.hits ?? 0) + (none.hits ?? 0);
  if (Math.min(ai.count, none.count) < MIN_CHANGES)
    return `${plural(ai.count, "AI-assisted change")} and ${none.count.toLocaleString("en")} with no mark can be judged, and it takes ${MIN_CHANGES} of each`;
  if (ai.hits !== null && events < MIN_EVENTS)
    return `with ${plural(events, wordings[name].event)} in all, where it takes ${MIN_EVENTS}, chance could explain any gap`;
  return "the two kinds of change have too few of the same size to be compared fairly";
}

function withoutData(name: MeasureName, { counts }: MeasureFigures): Conclusion {
  const has = (subset: Subset): boolean => (counts[subset]?.ai ?? 0) + (counts[subset]?.none ?? 0) > 0;
  const none = (sentence: string): Conclusion => ({ verdict: "no_data", sentence });
  const { needs } = measures[name];
  if (has("defect_pending")) return none("Fixes are still being traced to the changes that they mend.");
  if (has("defect_unknown"))
    return none("Fixes could not be traced, because git lacks objects. A full clone has them.");
  if (needs && (has("pull_unknown") || has("uncovered") || has("report_unknown"))) return none(needs);
  if (has("direct")) return none("No change of this period came by a pull request.");
  if (has("defect_young") || has("revert_young"))
    return {
      verdict: "too_few",
      sentence: "Too few to tell: every change of this period is too young to judge.",
    };
  return none("There is no change to compare in this period.");
}

/** Never "no difference": an interval that holds 1 only fails to show one. */
export function conclude(name: MeasureName, figures: MeasureFigures): Conclusion {
  const { ai, none, adjusted, unadjusted } = figures;
  if (ai.count + none.count === 0) return withoutData(name, figures);
  if (!adjusted) return { verdict: "too_few", sentence: `Too few to tell: ${whyTooFew(name, figures)}.` };

  const [even, format] = measures[name].kind === "mean" ? [0, formatPoints] : [1, formatRatio];
  const { topic, says } = wordings[name];
  const range = formatInterval(adjusted, format);
  const isClear = ({ low, high }: Comparison): boolean => even < low || high < even;
  if (!isClear(adjusted)) {
    const despite = unadjusted && isClear(unadjusted) ? ", though the raw figures suggest one" : "";
    const sentence = `No clear difference in ${topic}${despite}: size for size, AI-assisted changes ${says(range)} those with no mark.`;
    return { verdict: "unclear", sentence };
  }
  return {
    verdict: adjusted.value > even ? "higher" : "lower",
    sentence: `Size for size, AI-assisted changes ${says(format(adjusted.value))} those with no mark (95% interval ${range}).`,
  };
}
