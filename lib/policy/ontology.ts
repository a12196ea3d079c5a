import type { WorkspaceRef } from "@/lib/access/principal";
import { policiesPath, statementPath } from "@/lib/platform/links";
import { settings } from "@/lib/platform/settings";
import type { TermJson } from "./present";

const link = (name: string): object => ({ "@id": name, "@type": "@id" });

const context = {
  skos: "http://www.w3.org/2004/02/skos/core#",
  dct: "http://purl.org/dc/terms/",
  ...Object.fromEntries(
    ["prefLabel", "altLabel", "definition", "notation"].map((name) => [name, `skos:${name}`]),
  ),
  ...Object.fromEntries(
    ["broader", "narrower", "related", "inScheme", "topConceptOf", "hasTopConcept"].map((name) => [
      name,
      link(`skos:${name}`),
    ]),
  ),
  termType: "dct:type",
  statements: link("dct:references"),
};

function translated(name: string): object[] {
  const [, value, language] = /^(.+)@([a-z]{2,3}(?:-[a-z\d]+)*)$/i.exec(name) ?? [];
  return language ? [{ "@value": value, "@language": language }] : [];
}

/** SKOS, with its context inline, so that a processor fetches nothing. An imported term keeps its own URI. */
export function asJsonLd(
  { slug }: WorkspaceRef,
  terms: TermJson[],
): { "@context": Record<string, unknown>; "@graph": Record<string, unknown>[] } {
  const scheme = settings().url + policiesPath(slug, "/glossary");
  const [ids, taken] = [new Map<string, string>(), new Set<string>()];
  for (const { key, uri } of terms) {
    // Two terms with one URI would become one concept.
    ids.set(key, uri && !taken.has(uri) ? uri : `${scheme}?term=${encodeURIComponent(key)}`);
    taken.add(uri);
  }
  const idsOf = (keys: string[]): string[] => keys.flatMap((key) => ids.get(key) ?? []);
  const concepts = terms.map((term) => ({
    "@id": ids.get(term.key),
    "@type": "skos:Concept",
    notation: term.key,
    prefLabel: [term.title, ...term.translations.flatMap(translated)],
    altLabel: term.aliases,
    definition: term.definition || undefined,
    termType: term.type,
    inScheme: scheme,
    topConceptOf: term.broader.length === 0 ? scheme : undefined,
    broader: idsOf(term.broader),
    narrower: idsOf(term.narrower),
    related: idsOf(term.related),
    statements: term.statements.map((code) => settings().url + statementPath(slug, code)),
  }));
  const hasTopConcept = concepts.flatMap((concept) => (concept.topConceptOf ? concept["@id"] : []));
  return {
    "@context": context,
    "@graph": [
      { "@id": scheme, "@type": "skos:ConceptScheme", prefLabel: `Glossary of ${slug}`, hasTopConcept },
      ...concepts,
    ],
  };
}
