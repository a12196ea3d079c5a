import type { FrontMatter } from "@/lib/ingest/types";
import type { ReadingScope, ServedVersion } from "@/lib/sources/documents/served-versions";
import { hasAnyFacet, isOneOf, isUnderAny } from "./index-store";

export const filterNames = ["class", "area", "environment", "audience", "owner", "record"] as const;
type FilterName = (typeof filterNames)[number];
export type Filters = Partial<Record<FilterName, string>>;

const facet = (name: FilterName, value = ""): string => `${name}:${value.trim().toLowerCase()}`;

/** What a document says of itself. An empty value stands for saying nothing. */
export function facetsOf(said: FrontMatter): string[] {
  const each = (name: FilterName, values?: string[]): string[] =>
    (values?.length ? values : [""]).map((value) => facet(name, value));
  return [
    facet("class", said.class),
    facet("owner", said.owner),
    facet("area", said.area),
    ...(said.record ? [facet("record", said.record)] : []),
    ...each("environment", said.environments),
    ...each("audience", said.audience),
  ];
}

/** Whether a document that says nothing passes. Class and owner are then its source's, which can change. */
function passesUnsaid(name: FilterName, value: string, version: ServedVersion): boolean {
  if (name === "class" || name === "owner") return facet(name, version[name]) === facet(name, value);
  return name === "environment" || name === "audience";
}

const wanted = (filters: Filters): [FilterName, string][] =>
  filterNames.flatMap((name) => (filters[name] ? [[name, filters[name]] as [FilterName, string]] : []));

export function passesFilters(said: FrontMatter, version: ServedVersion, filters: Filters): boolean {
  const facets = facetsOf(said);
  return wanted(filters).every(
    ([name, value]) =>
      facets.includes(facet(name, value)) ||
      (facets.includes(facet(name)) && passesUnsaid(name, value, version)),
  );
}

export function describeFilters(filters: Filters): string {
  return wanted(filters)
    .map(([name, value]) => `${name} "${value}"`)
    .join(", ");
}

const isIn = (versions: ServedVersion[]): string =>
  isOneOf(
    "version_id",
    versions.map(({ id }) => id),
  );

/** The reader's access and the filters, as a condition on the rows of either table. */
export function rowCondition({ accessClassIds, versions }: ReadingScope, filters: Filters): string {
  const conditions = [isOneOf("access_class", accessClassIds), isIn(versions)];
  for (const version of versions) {
    const { within, barred } = version;
    if (!within.includes("")) conditions.push(`(NOT ${isIn([version])} OR ${isUnderAny(within)})`);
    if (barred.length > 0) conditions.push(`(NOT ${isIn([version])} OR NOT ${isUnderAny(barred)})`);
  }
  for (const [name, value] of wanted(filters)) {
    const passing = versions.filter((version) => passesUnsaid(name, value, version));
    const unsaid = passing.length > 0 ? ` OR (${hasAnyFacet([facet(name)])} AND ${isIn(passing)})` : "";
    conditions.push(`(${hasAnyFacet([facet(name, value)])}${unsaid})`);
  }
  return conditions.join(" AND ");
}
