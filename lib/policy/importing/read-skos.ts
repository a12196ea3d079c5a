// A SKOS vocabulary, in Turtle or N-Triples.
import { DataFactory, Parser, type Quad, Store, type Term } from "n3";
import { Unreadable } from "@/lib/ingest/formats/unreadable";
import { unique } from "@/lib/platform/collections";
import { messageOf } from "@/lib/platform/errors";
import { plural, slugify } from "@/lib/platform/text";
import type { Imported, ImportedRecord } from "./imported";

const NAMED_IN_WARNING = 10;

const skos = (name: string): Term => DataFactory.namedNode(`http://www.w3.org/2004/02/skos/core#${name}`);
const isA = DataFactory.namedNode("http://www.w3.org/1999/02/22-rdf-syntax-ns#type");
const languageOf = (term: Term): string => (term.termType === "Literal" ? term.language.toLowerCase() : "");

function parse(text: string): Quad[] {
  try {
    return new Parser({ baseIRI: "urn:glossary:" }).parse(text);
  } catch (error) {
    throw new Unreadable(`It is not valid Turtle. ${messageOf(error).slice(0, 200)}`);
  }
}

/** From the end of its URI, which outlasts a change of label. */
function keysOf(concepts: Term[], titleOf: (concept: Term) => string): Map<string, string> {
  const [keys, taken] = [new Map<string, string>(), new Set<string>()];
  for (const concept of concepts) {
    const local = concept.termType === "NamedNode" ? (/[^/#:]*(?=\/?$)/.exec(concept.value)?.[0] ?? "") : "";
    const base = slugify(local.replace(/([a-z])([A-Z])/g, "$1-$2")) || slugify(titleOf(concept)) || "term";
    let key = base;
    for (let count = 2; taken.has(key); count++) key = `${base}-${count}`;
    taken.add(key);
    keys.set(concept.id, key);
  }
  return keys;
}

export function readSkos(text: string, language = "en"): Imported {
  const store = new Store(parse(text));
  const concepts: Term[] = store
    .getSubjects(isA, skos("Concept"), null)
    .sort((a, b) => (a.id < b.id ? -1 : 1));
  if (concepts.length === 0) throw new Unreadable("It has no skos:Concept.");
  const objects = (concept: Term, name: string): Term[] =>
    store.getObjects(concept, skos(name), null).sort((a, b) => (a.id < b.id ? -1 : 1));
  const subjects = (concept: Term, name: string): Term[] => store.getSubjects(skos(name), concept, null);
  const isInLanguage = (term: Term): boolean =>
    `${languageOf(term)}-`.startsWith(`${language.toLowerCase()}-`);
  /** By its tag, never by its order. */
  const best = (terms: Term[]): Term | undefined =>
    terms.find(isInLanguage) ?? terms.find((term) => !languageOf(term)) ?? terms[0];
  const titleOf = (concept: Term): string => best(objects(concept, "prefLabel"))?.value ?? "";
  const keys = keysOf(concepts, titleOf);

  const undefinedTargets = new Set<string>();
  let foreign = 0;
  function linked(targets: Term[]): string[] {
    for (const { id, value } of targets) if (!keys.has(id)) undefinedTargets.add(value);
    return unique(targets.flatMap(({ id }) => keys.get(id) ?? [])).sort();
  }
  const records = concepts.map((concept): ImportedRecord => {
    const labels = objects(concept, "prefLabel");
    const title = best(labels);
    if (title && languageOf(title) && !isInLanguage(title)) foreign++;
    const aliases = [...objects(concept, "altLabel"), ...objects(concept, "hiddenLabel")].filter(
      (term) => isInLanguage(term) || !languageOf(term),
    );
    const values = {
      key: keys.get(concept.id),
      title: title?.value,
      definition: (best(objects(concept, "definition")) ?? best(objects(concept, "scopeNote")))?.value ?? "",
      aliases: aliases.map(({ value }) => value),
      broader: linked([...objects(concept, "broader"), ...subjects(concept, "narrower")]),
      related: linked(objects(concept, "related")),
      translations: labels
        .filter((label) => label !== title && languageOf(label) && label.value.trim())
        .map((label) => `${label.value.trim()}@${languageOf(label)}`),
      uri: concept.termType === "NamedNode" ? concept.value : "",
    };
    return { type: "term", place: concept.value, values };
  });
  const warnings = [
    undefinedTargets.size > 0 &&
      `Left out: the links to ${plural(undefinedTargets.size, "concept")} that the file names but does not define: ${[...undefinedTargets].slice(0, NAMED_IN_WARNING).join(", ")}${undefinedTargets.size > NAMED_IN_WARNING ? ", …" : "."}`,
    foreign > 0 &&
      `No label in "${language}" for ${plural(foreign, "concept")}, so another language's was taken.`,
  ];
  // A concept whose broader one is undefined has none here, and is still no top concept of its scheme.
  const declaredTops = concepts.filter(
    (concept) => objects(concept, "topConceptOf").length + subjects(concept, "hasTopConcept").length > 0,
  );
  return {
    records,
    counts: {
      concepts: records.length,
      top_concepts:
        declaredTops.length || records.filter(({ values }) => values.broader?.length === 0).length,
    },
    warnings: warnings.filter((warning) => warning !== false),
  };
}
