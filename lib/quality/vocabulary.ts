/** Words that the server and the browser share. */

export const changeClasses = ["ai", "none", "bot"] as const;
export type ChangeClass = (typeof changeClasses)[number];

/** A change without a mark may well have been written with AI, so it is never called human. */
export const classTitles: Record<ChangeClass, string> = { ai: "AI-assisted", none: "No AI mark", bot: "Bot" };

export const sizeBands = ["0–9", "10–49", "50–249", "250–999", "1,000 or more", "Unknown"];
const bandStarts = [0, 10, 50, 250, 1000];

export function bandOf(size: number | null): number {
  return size === null ? bandStarts.length : bandStarts.findLastIndex((start) => size >= start);
}

export const reviewTitles = {
  approved: "Approved",
  rushed: "Approved too fast to have been read",
  unreviewed: "Merged with no approval",
  direct: "Pushed without a pull request",
  part: "Counted with the last commit of its pull request",
} as const;

export type ReviewState = keyof typeof reviewTitles;

export const shortSha = (sha: string): string => sha.slice(0, 8);
