import { cuts, type SuffixIndex } from "./suffix-index";

/** Turns reported paths into paths of the tree: `/app/` to `services/web/`. Either may be empty. */
export interface Rewrite {
  from: string;
  to: string;
  /** The reported paths that speak for it. */
  backers: string[];
}

/** Pairing thousands of `index.ts` with thousands of others would be quadratic, and prove nothing. */
const CROWD = 8;

/** The rewrites that would each turn some reported path into a file of the tree. */
export function proposeRewrites(paths: string[], index: SuffixIndex): Rewrite[] {
  const rewrites = new Map<string, Rewrite>();
  const propose = (from: string, to: string, path: string): void => {
    // A dependency's `lib/index.js` is not the repository's.
    if (/(?:^|\/)node_modules\//.test(from)) return;
    const key = `${from}\0${to}`;
    const rewrite = rewrites.get(key) ?? { from, to, backers: [] };
    rewrites.set(key, rewrite);
    rewrite.backers.push(path);
  };

  const headsByLongestTail = new Map<string, string[]>();
  for (const path of paths) {
    const matches = [...cuts(path)].filter(([, tail]) => index.has(tail));
    for (const [head, tail] of matches) if (index.get(tail)?.has("")) propose(head, "", path);
    if (!matches[0]) continue;
    const [head, tail] = matches[0];
    const heads = headsByLongestTail.get(tail) ?? [];
    headsByLongestTail.set(tail, heads);
    heads.push(head);
  }

  for (const [tail, heads] of headsByLongestTail) {
    const folders = index.get(tail) ?? new Set<string>();
    if (heads.length > CROWD && folders.size > CROWD) continue;
    for (const folder of folders) {
      if (folder) for (const head of heads) propose(head, folder, head + tail);
    }
  }
  return [...rewrites.values()];
}
