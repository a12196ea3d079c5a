// Every filter of the trail comes down to terms that an event's link must have.
import { type DocumentAddress, hasPrivateReason, isPrivate } from "../event-record";
import { argumentOf, askedSource, facetsOf, type PlacedEvent, resultOf } from "./facets";
import { searchableSignals } from "./signals";

/** Links to a block. `link_terms` has room for 2^23 blocks. */
export const BLOCK_SIZE = 16_384;
const MAX_WORDS = 300;

const id = String.raw`[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}`;
const address = String.raw`\d{1,3}(?:\.\d{1,3}){3}`;
const unspaced = String.raw`\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}`;
const word = new RegExp(
  String.raw`${id}|${address}|[${unspaced}]|(?:(?![${unspaced}])[\p{L}\p{M}\p{N}])+`,
  "gu",
);

export function wordsOf(text: string): string[] {
  return text.normalize("NFKC").toLowerCase().match(word) ?? [];
}

function textsIn(value: unknown): string[] {
  if (typeof value === "string") return [value];
  return value !== null && typeof value === "object" ? Object.values(value).flatMap(textsIn) : [];
}

export const term = (name: string, value: string): string => `${name}:${value}`;

export const ERASED_TERM = term("details", "erased");

export function documentTerm({ source, path }: Pick<DocumentAddress, "source" | "path">): string {
  return term("document", `${source}:${path}`);
}

/** A reader who may not see who asked for what searches by these. */
export const open = (privateTerm: string): string => `open-${privateTerm}`;

function documentTerms(event: PlacedEvent): string[] {
  const { documents = [], report, after, before } = event.details ?? {};
  const source = event.target_type === "source" ? event.target_name : askedSource(event);
  const paths = [
    argumentOf(event, "path"),
    ...[after, before].map((side) => (side as DocumentAddress)?.path),
  ];
  const reported = report
    ? [...report.cited, ...report.misled, ...report.conflicts.flatMap((conflict) => conflict.documents)]
    : [];
  return [
    ...[...documents, ...reported].map(documentTerm),
    ...documents.flatMap(({ revision }) => (revision ? term("revision", revision) : [])),
    ...paths.flatMap((path) => (source && typeof path === "string" ? documentTerm({ source, path }) : [])),
  ];
}

function wordTerms(event: PlacedEvent): string[] {
  const { arguments: args, before, after, approval } = event.details ?? {};
  const toWords = (value: unknown): string[] =>
    [...new Set(textsIn(value).flatMap(wordsOf))].slice(0, MAX_WORDS);
  const { action, actor_name, target_name, request_id, address, run, reason } = event;
  const shown = [action, actor_name, target_name, request_id, address, run];
  const detailed = toWords([args, before, after, approval?.comment, reason]);
  const openWords = isPrivate(event)
    ? toWords([shown, hasPrivateReason(event) ? null : reason])
    : [...toWords(shown), ...detailed];
  return [
    ...openWords.map((each) => open(term("word", each))),
    ...(isPrivate(event) ? detailed.map((each) => term("word", each)) : []),
  ];
}

export function termsOf(event: PlacedEvent): string[] {
  const facets = Object.entries(facetsOf(event));
  const single = {
    kind: event.kind,
    result: resultOf(event),
    surface: event.surface,
    run: event.run_id,
    run_name: event.run,
  };
  const documents = documentTerms(event);
  return [
    ...new Set([
      ...facets.flatMap(([name, values]) => values.map((value) => term(name, value))),
      ...Object.entries(single).flatMap(([name, value]) => (value ? term(name, value) : [])),
      ...(event.details?.erased ? [ERASED_TERM] : []),
      ...(event.target_id ? [term("target", event.target_id)] : []),
      ...(event.target_type === "source" ? [open(term("source", event.target_name ?? ""))] : []),
      ...documents,
      ...(isPrivate(event) ? [] : documents.map(open)),
      ...searchableSignals(event).map((key) => term("signal", key)),
      ...wordTerms(event),
    ]),
  ];
}
