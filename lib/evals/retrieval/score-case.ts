import { appliesTo } from "@/lib/sources/versions";
import { names, parseReference, referenceTo } from "../references";
import type { CaseSpec } from "../suite-format";

export interface Served {
  revision: string;
  source: string;
  version: string;
  path: string;
}

export interface Ranked extends Served {
  status: string;
  /** Documents with the same text. They share its rank. */
  copies: Served[];
  /** Those of the case that its text has. */
  snippets: string[];
}

export interface Retrieved {
  results: Ranked[];
  /** What must never appear and did, at any rank. */
  leaks: Served[];
  useful: boolean;
  model: string | null;
  /** The code of the error that the search ended in. */
  refused?: string;
}

/** A measure is null for a case that expects nothing which it could measure. */
export interface CaseScore {
  passed: boolean;
  faults: string[];
  /** Of the first expected document. */
  rank: number | null;
  recall: number | null;
  precision: number | null;
  mrr: number | null;
  ndcg: number | null;
  version_correct: boolean | null;
  leaks: string[];
}

const plain = (text: string): string => text.normalize("NFKC").toLowerCase().replace(/\s+/g, " ");

/** Whatever the case and the line breaks. */
export const hasText = (text: string, wanted: string): boolean => plain(text).includes(plain(wanted));

export function revisionsIn({ results, leaks }: Retrieved): string[] {
  return [...results.flatMap((result) => [result, ...result.copies]), ...leaks].map(
    ({ revision }) => revision,
  );
}

/** As if the other documents did not exist. */
export function narrowedTo(retrieved: Retrieved, readable: ReadonlySet<string>): Retrieved {
  const isReadable = ({ revision }: Served): boolean => readable.has(revision);
  const results = retrieved.results.flatMap((result) => {
    const [first, ...copies] = [result, ...result.copies].filter(isReadable);
    return first ? [{ ...result, ...first, copies }] : [];
  });
  const useful = retrieved.useful && results.length > 0;
  return { ...retrieved, results, leaks: retrieved.leaks.filter(isReadable), useful };
}

export const isNamedBy = (references: string[], result: Ranked): boolean =>
  references.some((reference) => [result, ...result.copies].some((document) => names(reference, document)));

const gainAt = (rank: number): number => 1 / Math.log2(rank + 1);
const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);

function measure(
  ranks: number[],
  shown: number,
  within: number,
): Pick<CaseScore, "recall" | "precision" | "mrr" | "ndcg"> {
  if (ranks.length === 0) return { recall: null, precision: null, mrr: null, ndcg: null };
  const found = ranks.filter((rank) => rank <= within);
  const places = [...new Set(found)];
  // Copies share one place, so the best possible answer has fewer places too.
  const ideal = Math.min(within, ranks.length - (found.length - places.length));
  return {
    recall: found.length / ranks.length,
    precision: places.length / Math.max(1, Math.min(shown, within)),
    mrr: 1 / Math.min(Infinity, ...found),
    ndcg: sum(places.map(gainAt)) / sum(Array.from({ length: ideal }, (_, index) => gainAt(index + 1))),
  };
}

/** Null if the case names no version. Only the expected documents' sources count, since others have versions of their own. */
function wrongVersions({ version, expect }: CaseSpec, results: Ranked[]): Ranked[] | null {
  if (!version) return null;
  const sources = [
    ...expect.map((reference) => parseReference(reference).source),
    ...results.flatMap((result) => (isNamedBy(expect, result) ? result.source : [])),
  ];
  const judged =
    expect.length > 0 ? results.filter(({ source }) => sources.includes(source)) : results.slice(0, 1);
  return judged.filter(
    (result) =>
      result.version !== version && (result.version === "latest" || !appliesTo([version], result.version)),
  );
}

export function scoreCase(spec: CaseSpec, { results, leaks, useful, refused }: Retrieved): CaseScore {
  const rankOf = (reference: string): number =>
    results.findIndex((result) => isNamedBy([reference], result)) + 1 || Infinity;
  const ranks = spec.expect.map(rankOf);
  const first = Math.min(...ranks);
  const counted = results.slice(0, spec.within);
  const wrong = wrongVersions(spec, results);
  const expectsAnything =
    spec.expect.length + spec.snippets.length + spec.never.length + spec.not_above.length > 0;
  const faults = [
    ...leaks.map((leak) => `${referenceTo(leak)} must never appear, and does.`),
    refused && (spec.expect.length > 0 || !expectsAnything) && `The search was refused (${refused}).`,
    ...spec.expect.map((reference) => {
      const rank = rankOf(reference);
      if (rank <= spec.within) return false;
      const wanted = spec.within === 1 ? "first" : `among the first ${spec.within}`;
      return rank === Infinity
        ? `${reference} is not found.`
        : `${reference} is at rank ${rank}, not ${wanted}.`;
    }),
    ...counted.map(
      (result) =>
        !spec.version &&
        !spec.filters.version &&
        result.status === "deprecated" &&
        isNamedBy(spec.expect, result) &&
        `${referenceTo(result)} is served as deprecated.`,
    ),
    ...spec.not_above.map(
      (reference) => rankOf(reference) < first && `${reference} outranks what is expected.`,
    ),
    ...spec.snippets.map(
      (snippet) =>
        !counted.some(({ snippets }) => snippets.includes(snippet)) && `No passage has “${snippet}”.`,
    ),
    wrong?.[0] && `Version ${wrong[0].version} of ${wrong[0].source} is served, not ${spec.version}.`,
    !expectsAnything && !useful && !refused && "Nothing of use is found.",
  ].filter((fault) => typeof fault === "string");
  return {
    passed: faults.length === 0,
    faults,
    rank: first === Infinity ? null : first,
    ...measure(ranks, results.length, spec.within),
    version_correct:
      wrong && wrong.length === 0 && results.length > 0 && (spec.expect.length === 0 || first < Infinity),
    leaks: leaks.map(referenceTo),
  };
}
