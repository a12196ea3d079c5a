import { can, type Principal } from "@/lib/access/principal";
import { wholeAssemblies } from "./assemblies";
import { type Library, loadLibrary } from "./library";
import { enforcementModes } from "./records/record-types";
import { countFacets } from "./search-records";

/** Of the records in force that the caller may read. A part is left out without its scope. */
export interface GovernanceSummary {
  statements: number;
  domains: Record<string, number>;
  enforcement: Record<string, number>;
  glossary?: {
    terms: number;
    defined: number;
    linked_to_a_statement: number;
    statements_with_a_term: number;
  };
  assemblies?: { code: string; title: string; type: string; version: string; statements: number }[];
}

function glossaryCoverage(library: Library): GovernanceSummary["glossary"] {
  const terms = library.inForce("term");
  const inForce = new Set(library.inForce("statement"));
  const links = terms.map(({ values }) =>
    library.findEach("statement", values.statements).filter((each) => inForce.has(each)),
  );
  return {
    terms: terms.length,
    defined: terms.filter(({ values }) => values.definition).length,
    linked_to_a_statement: links.filter((linked) => linked.length > 0).length,
    statements_with_a_term: new Set(links.flat()).size,
  };
}

export async function summarizeGovernance(principal: Principal): Promise<GovernanceSummary> {
  const library = await loadLibrary(principal, ["statement", "term", "assembly"]);
  const statements = library.inForce("statement");
  const facets = countFacets(statements, {});
  const assemblies = wholeAssemblies(library).map(
    ({ values: { code, title, type, version, statements: codes } }) => ({
      ...{ code, title, type, version },
      statements: codes.length,
    }),
  );
  return {
    statements: statements.length,
    domains: Object.fromEntries(facets.domain.map(({ value, count }) => [value, count])),
    enforcement: Object.fromEntries(
      enforcementModes.map((mode) => [
        mode,
        facets.enforcement.find(({ value }) => value === mode)?.count ?? 0,
      ]),
    ),
    glossary: can(principal, "glossary:read") ? glossaryCoverage(library) : undefined,
    assemblies: can(principal, "assembly:read") ? assemblies : undefined,
  };
}
