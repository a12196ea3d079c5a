import { unique } from "@/lib/platform/collections";
import { isAbsolutePath, normalizePath } from "./normalize-path";
import { proposeRewrites, type Rewrite } from "./propose-rewrites";
import { cuts, folderOf, indexSuffixes, type SuffixIndex } from "./suffix-index";

/** By the prefix that a rewrite removes, the folders that it may put in its place. */
type Accepted = Map<string, Set<string>>;

interface Place {
  folder: string;
  path: string;
}

/** A match of this many path segments, such as `com/acme/Cart.java`, is no coincidence. */
const TELLING_DEPTH = 3;

const depthOf = (path: string): number => path.split("/").length;
const isOutside = (path: string): boolean => isAbsolutePath(path) || path.startsWith("../");

/** Higher for a folder that holds the report, then for one near it, then for one that holds no tests. */
function affinity(folder: string, reportPath: string): number {
  const holdsReport = reportPath.startsWith(folder);
  const shared = [...cuts(folder)].filter(([head]) => head && reportPath.startsWith(head)).length;
  const holdsTests = /(?:^|\/)(?:tests?|testdata|fixtures|\w+Test)\//.test(folder);
  return (holdsReport ? 1000 : 0) + shared * 2 + (holdsTests ? 0 : 1);
}

/** Best first. The rewrites of one tier are as good as each other, so none may displace another. */
function inTiers(rewrites: Rewrite[], reportPath: string): Rewrite[][] {
  const ranked = rewrites.map((rewrite) => ({
    rewrite,
    backers: rewrite.backers.length,
    removed: depthOf(rewrite.from),
    affinity: affinity(rewrite.to, reportPath),
  }));
  type Ranked = (typeof ranked)[number];
  const compare = (a: Ranked, b: Ranked): number =>
    b.backers - a.backers || a.removed - b.removed || b.affinity - a.affinity;

  const tiers: Rewrite[][] = [];
  for (const [position, entry] of ranked.sort(compare).entries()) {
    const previous = ranked[position - 1];
    if (!previous || compare(previous, entry) !== 0) tiers.push([]);
    tiers.at(-1)?.push(entry.rewrite);
  }
  return tiers;
}

function* placesOf(path: string, accepted: Accepted, index: SuffixIndex): Generator<Place> {
  for (const [head, tail] of cuts(path)) {
    const allowed = accepted.get(head);
    const existing = index.get(tail);
    if (!allowed || !existing) continue;
    const [fewer, more] = allowed.size < existing.size ? [allowed, existing] : [existing, allowed];
    for (const folder of fewer) if (more.has(folder)) yield { folder, path: folder + tail };
  }
}

/** Once `/ci/repo/` is known to be the root, `/ci/repo/dist/` is its `dist/` and no other folder. */
function contradicts({ from }: Rewrite, accepted: Accepted): boolean {
  if (isAbsolutePath(from) && accepted.has(from)) return true;
  return [...cuts(from)].some(([head, tail]) => tail && !isOutside(tail) && accepted.has(head));
}

/** `/usr/include/` is not `src/` because a few of its files have namesakes there. */
function isCoincidence({ from, to, backers }: Rewrite, folderSizes: Map<string, number>): boolean {
  if (!from || !to) return false;
  const neighbours = unique(backers.map(folderOf)).reduce((sum, at) => sum + (folderSizes.get(at) ?? 0), 0);
  return backers.length * 2 < neighbours;
}

/** A report may span several modules, so a lesser rewrite counts too, for files that no better one places. */
function chooseRewrites(paths: string[], index: SuffixIndex, reportPath: string): Accepted {
  const folderSizes = new Map<string, number>();
  for (const folder of paths.map(folderOf)) folderSizes.set(folder, (folderSizes.get(folder) ?? 0) + 1);
  const proposed = proposeRewrites(paths, index).filter((rewrite) => !isCoincidence(rewrite, folderSizes));

  const accepted: Accepted = new Map();
  const placed = new Set<string>();
  const isPlaced = (path: string): boolean => {
    if (!placed.has(path) && !placesOf(path, accepted, index).next().done) placed.add(path);
    return placed.has(path);
  };
  let hasAgreement = false;
  const isNeeded = ({ from, backers }: Rewrite): boolean => {
    const [first, second] = backers.filter((path) => !isPlaced(path));
    if (first === undefined) return false;
    if (second !== undefined || !hasAgreement) return true;
    // One file against the agreement of others is more likely a generated file with a namesake.
    return depthOf(first.slice(from.length)) >= TELLING_DEPTH || /^(?:\.\.\/)+$/.test(from);
  };

  for (const tier of inTiers(proposed, reportPath)) {
    for (const { from, to, backers } of tier.filter((one) => !contradicts(one, accepted) && isNeeded(one))) {
      accepted.set(from, (accepted.get(from) ?? new Set<string>()).add(to));
      hasAgreement ||= backers.length > 1;
    }
  }
  return accepted;
}

function bestPlace(places: Place[], reportPath: string): string | undefined {
  if (places.length < 2) return places[0]?.path;
  const [best, ...others] = places
    .map(({ folder, path }) => ({ path, score: affinity(folder, reportPath) }))
    .sort((a, b) => b.score - a.score);
  return others.some(({ path, score }) => score === best?.score && path !== best.path)
    ? undefined
    : best?.path;
}

/**
 * Maps each reported path to its file in the tree, leaving out those that are absent or ambiguous.
 * Two reported paths can map to one file, as in a report merged from two machines.
 */
export function locateFiles(reported: string[], tree: string[], reportPath?: string): Map<string, string> {
  // macOS may report an accent as a letter and a mark where git stores one character.
  const comparable = (path: string): string => normalizePath(path).normalize();
  const treePaths = new Map(tree.map((path) => [path.normalize(), path]));
  const reportedPaths = new Map(reported.map((path) => [path, comparable(path)]));
  const paths = unique(reportedPaths.values());
  const reportAt = comparable(reportPath ?? "");

  const index = indexSuffixes(treePaths.keys(), paths);
  const accepted = chooseRewrites(paths, index, reportAt);

  const located = new Map<string, string>();
  for (const [original, path] of reportedPaths) {
    const found = treePaths.get(bestPlace([...placesOf(path, accepted, index)], reportAt) ?? "");
    if (found) located.set(original, found);
  }
  return located;
}
