import { excerptOf } from "@/lib/search/excerpt";
import type { Wording } from "@/lib/search/wording";
import { type CitedText, renderCitedText } from "./cited-text";

/** Less than this says too little to be worth its citation. */
const MIN_TEXT = 200;
const SEPARATOR = 2;

const overheadOf = (result: CitedText): number =>
  renderCitedText(result).length - result.text.length + SEPARATOR;

/** Fits results into a budget: as many as can each say something, the first with the largest share. */
export function fitResults<Result extends CitedText>(
  results: Result[],
  characters: number,
  wording: Wording,
): (Result & { start: number })[] {
  const kept: Result[] = [];
  let spare = characters;
  for (const result of results) {
    const least = overheadOf(result) + Math.min(result.text.length, MIN_TEXT);
    if (least > spare && kept.length > 0) break;
    kept.push(result);
    spare -= least;
  }
  if (kept.reduce((sum, result) => sum + overheadOf(result) + result.text.length, 0) <= characters)
    return kept.map((result) => ({ ...result, start: 0 }));

  return kept.map((result, index) => {
    const floor = Math.min(result.text.length, MIN_TEXT);
    const share = Math.floor(spare * Math.min(1, 2 / (kept.length - index + 1)));
    const { text, start } = excerptOf(result.text, Math.max(floor + share, 0), wording);
    spare -= text.length - floor;
    return { ...result, text, start };
  });
}
