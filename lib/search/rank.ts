// How governance reorders what matched. Each weight says how much better a match must be to make up for it.
import type { ServedVersion } from "@/lib/sources/documents/served-versions";
import { isRetired } from "@/lib/sources/lifecycle/standing";
import { appliesTo } from "@/lib/sources/versions";
import type { Match } from "./fuse";
import type { LivePassage } from "./live-passages";
import type { Evidence } from "./relevance";
import { hasName, type Wording } from "./wording";

export interface Factor {
  reason: string;
  weight: number;
}

export interface Candidate extends Evidence {
  passage: LivePassage;
  version: ServedVersion;
  match: Match;
  factors: Factor[];
  /** The match's score, times each factor. */
  score: number;
  /** Other documents with the same text, which this one stands for. */
  copies: Candidate[];
  /** The title of the retired document whose score it has taken. */
  replaces?: string;
}

/** Shorter texts are often alike by chance: a stub, or a stock sentence in two different pages. */
const SHORTEST_COPY = { document: 40, passage: 200 };

const isDemoted = ({ standing }: LivePassage): boolean =>
  standing.status === "stale" && standing.onLapse === "demote";

export function factorsOf(
  passage: LivePassage,
  version: ServedVersion,
  written: string,
  wording: Wording,
): Factor[] {
  const { standing, frontMatter } = passage;
  const named = wording.names.filter((name) => hasName(written, name));
  const rules: [applies: unknown, reason: string, weight: number][] = [
    [
      named.length,
      `Has ${named.join(", ")} exactly`,
      1 + (wording.nameShare * named.length) / wording.names.length,
    ],
    [passage.hasExample && passage.hasCheck, "Has an example and a check", 1.15],
    [passage.unowned && !frontMatter.owner, "Nobody is in its owning team", 0.9],
    [standing.status === "stale", "Its review is overdue", isDemoted(passage) ? 0.5 : 0.8],
    [!appliesTo(frontMatter.versions, version.name), "Written for another version", 0.5],
    [isRetired(standing), "Deprecated or superseded", 0.5],
  ];
  return rules.flatMap(([applies, reason, weight]) => (applies ? [{ reason, weight }] : []));
}

/** A later tier comes after an earlier one, however well it matches. */
function tierOf({ passage }: Candidate): number {
  if (isRetired(passage.standing)) return 2;
  return isDemoted(passage) ? 1 : 0;
}

const byScore = (a: Candidate, b: Candidate): number => b.score - a.score;
export const inAnswerOrder = (a: Candidate, b: Candidate): number => tierOf(a) - tierOf(b) || byScore(a, b);

function isCopy({ passage: a }: Candidate, { passage: b }: Candidate): boolean {
  const sameDocument = a.textHash !== "" && a.textHash === b.textHash;
  const isStub = a.ordinal === 0 && a.text.length < SHORTEST_COPY.document;
  return (sameDocument && !isStub) || (a.text.length >= SHORTEST_COPY.passage && a.text === b.text);
}

/** The best `limit`, best first. Of several copies, the one in the best standing speaks for all. */
export function chooseBest(candidates: Candidate[], limit: number): Candidate[] {
  const distinct: Candidate[] = [];
  for (const candidate of candidates.toSorted(inAnswerOrder)) {
    const original = distinct.find((other) => isCopy(candidate, other));
    if (original) original.copies.push(candidate);
    else distinct.push({ ...candidate, copies: [] });
  }
  return distinct.sort(byScore).slice(0, limit);
}
