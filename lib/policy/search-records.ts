import { searchDocuments } from "@/lib/search/search-documents";
import { folded } from "@/lib/search/wording";
import type { Library, LiveRecord } from "./library";
import { asWord, comparable, inCodeOrder } from "./records/codes";
import { enforcementModes, type RecordType, type ValuesOf } from "./records/record-types";

export const MAX_MATCHES = 100;

function namesOf({ values }: LiveRecord): string[] {
  const { title, aliases = [], translations = [] } = values as Partial<ValuesOf["term"]> & { title: string };
  return [title, ...aliases, ...translations.map((name) => name.replace(/@[\w-]+$/, ""))].map(folded);
}

/** Words with a digit, without the punctuation of the sentence around them. */
const codesIn = (query: string): string[] =>
  (query.match(/[\p{L}\p{N}]+(?:[\p{Pd}._:][\p{L}\p{N}]+|\(\w+\))*/gu) ?? []).filter((word) =>
    /\d/.test(word),
  );

function mapsToAny({ values }: LiveRecord, codes: string[]): boolean {
  const bare = (code: string): string => comparable("control", code).replace(/^.*:/, "");
  return "controls" in values && values.controls.some((control) => codes.map(bare).includes(bare(control)));
}

/** Those that the query names outright, then the best matches of the one search. Without a query, all of them. */
export async function searchRecords<Type extends RecordType>(
  library: Library,
  type: Type,
  query?: string,
): Promise<LiveRecord<Type>[]> {
  const all = library.all(type);
  if (!query || all.length === 0) return all;
  const codes = codesIn(query);
  const named = [
    library.find(type, query) ?? [],
    all.filter((record) => namesOf(record).includes(folded(query))),
    library.findEach(type, codes),
    all.filter((record) => mapsToAny(record, codes)),
  ].flat();
  const { found } = await searchDocuments(library.principal, { query, record: type, limit: MAX_MATCHES });
  const byRevision = new Map(all.map((record) => [record.revisionId, record]));
  const matched = found
    .flatMap((each) => [each, ...each.copies])
    .flatMap(({ passage }) => byRevision.get(passage.revisionId) ?? []);
  return [...new Set([...named, ...matched])];
}

export const facetNames = ["domain", "enforcement", "actor", "maturity"] as const;
export type FacetName = (typeof facetNames)[number];
export type StatementFilters = Partial<Record<FacetName, string>>;
export type Facets = Record<FacetName, { value: string; count: number }[]>;
type Statement = LiveRecord<"statement">;

/** One that names no actor applies to each. */
function has({ values }: Statement, name: FacetName, value: string): boolean {
  return name === "actor"
    ? values.actors.length === 0 || values.actors.includes(value)
    : values[name] === value;
}

export function passes(statement: Statement, filters: StatementFilters): boolean {
  return facetNames.every((name) => !filters[name] || has(statement, name, asWord(filters[name])));
}

/** Each count is what choosing that value would give, with the other filters as they are. */
export function countFacets(statements: Statement[], filters: StatementFilters): Facets {
  const counts = facetNames.map((name) => {
    const among = statements.filter((statement) => passes(statement, { ...filters, [name]: undefined }));
    const present = new Set(among.flatMap(({ values }) => (name === "actor" ? values.actors : values[name])));
    const values =
      name === "enforcement"
        ? enforcementModes.filter((mode) => present.has(mode))
        : [...present].sort(inCodeOrder);
    return [
      name,
      values.map((value) => ({
        value,
        count: among.filter((statement) => has(statement, name, value)).length,
      })),
    ];
  });
  return Object.fromEntries(counts) as Facets;
}

const strengthOf = ({ values }: Statement): number =>
  enforcementModes.findIndex((mode) => mode === values.enforcement);

/** Those in force, mandatory ones first. */
export function applicableStatements(library: Library, filters: StatementFilters): Statement[] {
  return library
    .inForce("statement")
    .filter((statement) => passes(statement, filters))
    .sort((a, b) => strengthOf(a) - strengthOf(b));
}
