import { mkdirSync, writeFileSync } from "node:fs";
import path from "node:path";

let seed = 1;
export const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
/** Few words are common and many are rare, as in real text. */
export const words = (length) =>
  Array.from({ length }, () => `w${Math.floor(30_000 ** random()).toString(36)}`).join(" ");
/** Five passages. */
export const page = () =>
  `# ${words(4)}\n\n${Array.from({ length: 5 }, () => `## ${words(3)}\n\n${words(180)}.\n`).join("\n")}`;

export function writePages(folder, count) {
  mkdirSync(folder);
  for (let index = 0; index < count; index++) writeFileSync(path.join(folder, `${index}.md`), page());
  return folder;
}
