const key = String.raw`[A-Z][A-Z\d_]*-\d+`;
const anyKey = String.raw`(?:[A-Za-z]\w*-\d+|#\d+)`;
/** `PAY-12: `, `[pay-12, PAY-13] `, `PAY-12 ` or `#12 - `. In lower case, only brackets or a colon tell one. */
const ticketKeys = new RegExp(
  String.raw`^(?:(?:[[(]${anyKey}(?:[, ]+${anyKey})*[\])]|${anyKey}:|(?:${key}|#\d+)\b)[\s:,|/–—-]*)+`,
);

export const withoutTicketKeys = (title: string): string => title.replace(ticketKeys, "");

/** In `fixed-width`, no one has fixed anything. */
const firstWord = (text: string): string =>
  /fixed-\p{L}|[\p{L}\p{N}_]+/iu.exec(text)?.[0].toLowerCase() ?? "";

export function isFixTitle(title: string, fixWords: string[]): boolean {
  const words = fixWords.map((word) => word.toLowerCase());
  if (words.includes(firstWord(withoutTicketKeys(title)))) return true;
  // `hotfix-12: crash` is a fix, but FIX-12 is a ticket of the project FIX.
  return !new RegExp(String.raw`^\W*${key}`).test(title) && words.includes(firstWord(title));
}
