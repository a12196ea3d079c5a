import { z } from "zod";
import { can, type Principal } from "@/lib/access/principal";
import { bundleSchema, makeBundle } from "@/lib/policy/bundles/make-bundle";
import { type Library, loadLibrary, servedRecords } from "@/lib/policy/library";
import { asJsonLd } from "@/lib/policy/ontology";
import {
  controlSchema,
  coverageOf,
  presentControl,
  presentTerms,
  type TermJson,
  termSchema,
} from "@/lib/policy/present";
import { asWord } from "@/lib/policy/records/codes";
import { searchRecords } from "@/lib/policy/search-records";
import {
  definePolicyTool,
  pageOf,
  pagingArguments,
  pagingFields,
  textArgument,
  wordArgument,
} from "./policy-tool";

export const searchControls = definePolicyTool({
  name: "search_controls",
  title: "Search controls",
  description:
    "Find the controls of regulations and frameworks, each with the company's statements that meet it.",
  scope: "statement:read",
  input: z.strictObject({
    query: textArgument.describe("A question, or a code such as AU-11. Default: every control."),
    framework: wordArgument.optional().describe("Its code."),
    gaps: z.boolean().optional().describe("Only those that no statement maps to."),
    ...pagingArguments(10),
  }),
  output: z.object({ controls: z.array(controlSchema), ...pagingFields }),
  async run(principal, input) {
    const library = await loadLibrary(principal, ["control", "framework", "statement"]);
    const framework = input.framework ? await library.get("framework", input.framework) : undefined;
    const statementsOf = coverageOf(library);
    const matches = await searchRecords(library, "control", input.query);
    const wanted = matches.filter(
      (each) =>
        (!framework || each.key.startsWith(`${framework.key}:`)) &&
        !(input.gaps && statementsOf(each).length > 0),
    );
    const { records, shown, ...paging } = pageOf(wanted, input, (each) =>
      presentControl(library, each, statementsOf(each)),
    );
    return {
      output: { controls: shown, ...paging },
      documents: servedRecords(records),
      notes: { useful: matches.length > 0 },
    };
  },
});

/** A term's statements are named only to a caller who may read statements. */
const loadGlossary = (principal: Principal): Promise<Library> =>
  loadLibrary(principal, can(principal, "statement:read") ? ["term", "statement"] : ["term"]);

export const searchGlossary = definePolicyTool({
  name: "search_glossary",
  title: "Search the glossary",
  description:
    "Look up what a term means in this company, by its name, an alias or its definition, with its broader, narrower and related terms.",
  scope: "glossary:read",
  input: z.strictObject({
    query: textArgument.describe("Default: every term."),
    type: wordArgument.optional(),
    ...pagingArguments(10),
  }),
  output: z.object({ terms: z.array(termSchema), ...pagingFields }),
  async run(principal, input) {
    const library = await loadGlossary(principal);
    const terms = presentTerms(library);
    const matches = await searchRecords(library, "term", input.query);
    const wanted = matches.filter(({ values }) => !input.type || values.type === asWord(input.type));
    const { records, shown, ...paging } = pageOf(wanted, input, (each) => terms.get(each) as TermJson);
    return {
      output: { terms: shown, ...paging },
      documents: servedRecords(records),
      notes: { useful: matches.length > 0 },
    };
  },
});

const asJson = (output: object): string => JSON.stringify(output);

export const exportOntology = definePolicyTool({
  name: "export_ontology",
  title: "Export the glossary",
  description:
    "Get the whole glossary with its relations: as JSON, or as a JSON-LD document in SKOS. It can be long; search_glossary finds single terms.",
  scope: "glossary:read",
  input: z.strictObject({ format: z.enum(["json", "json-ld"]).default("json") }),
  output: z.object({
    terms: z.array(termSchema).optional(),
    "@context": z.looseObject({}).optional(),
    "@graph": z.array(z.looseObject({})).optional(),
  }),
  async run(principal, { format }) {
    const presented = presentTerms(await loadGlossary(principal));
    const terms = [...presented.values()];
    return {
      output: format === "json" ? { terms } : asJsonLd(principal.workspace, terms),
      documents: servedRecords([...presented.keys()]),
    };
  },
  render: asJson,
});

export const getAssemblyBundle = definePolicyTool({
  name: "get_assembly_bundle",
  title: "Get an assembly's signed bundle",
  description:
    "Get a whole policy, standard or procedure: each of its statements in order, with a signed manifest. The resource governance-summary lists the assemblies.",
  scope: "assembly:read",
  input: z.strictObject({
    code: wordArgument,
    version: wordArgument.optional().describe("Default: the current one."),
  }),
  output: bundleSchema,
  async run(principal, { code, version }) {
    const { bundle, records } = await makeBundle(principal, code, version);
    return { output: bundle, documents: servedRecords(records) };
  },
  // So that the text verifies too.
  render: asJson,
});
