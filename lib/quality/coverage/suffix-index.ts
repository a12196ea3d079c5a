/** Each way to cut a path in two, longest tail first. A head is empty or ends with a slash. */
export function* cuts(path: string): Generator<[head: string, tail: string]> {
  let at = 0;
  do {
    yield [path.slice(0, at), path.slice(at)];
    at = path.indexOf("/", at) + 1;
  } while (at > 0);
}

export const folderOf = (path: string): string => path.slice(0, path.lastIndexOf("/") + 1);

/** By the tail of a path, the folders of the tree under which that tail is a file. */
export type SuffixIndex = Map<string, Set<string>>;

/** Holds only the tails that some reported path ends with. */
export function indexSuffixes(tree: Iterable<string>, reported: string[]): SuffixIndex {
  const tails = new Set<string>();
  for (const path of reported) for (const [, tail] of cuts(path)) tails.add(tail);

  const index: SuffixIndex = new Map();
  for (const path of tree) {
    for (const [head, tail] of cuts(path)) {
      if (tails.has(tail)) index.set(tail, (index.get(tail) ?? new Set<string>()).add(head));
    }
  }
  return index;
}
