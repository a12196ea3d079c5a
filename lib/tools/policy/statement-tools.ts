import { z } from "zod";
import { can } from "@/lib/access/principal";
import { getWholeAssembly, wholeAssemblies } from "@/lib/policy/assemblies";
import { attestationSchema, listAttestations } from "@/lib/policy/attestations/list-attestations";
import { exceptionSchema, listExceptions } from "@/lib/policy/exceptions/list-exceptions";
import { loadLibrary, servedRecords } from "@/lib/policy/library";
import {
  briefStatementSchema,
  presentBriefly,
  presentStatement,
  statementSchema,
} from "@/lib/policy/present";
import { asWord } from "@/lib/policy/records/codes";
import { enforcementModes } from "@/lib/policy/records/record-types";
import {
  applicableStatements,
  countFacets,
  facetNames,
  passes,
  searchRecords,
} from "@/lib/policy/search-records";
import {
  definePolicyTool,
  pageOf,
  pagingArguments,
  pagingFields,
  textArgument,
  wordArgument,
} from "./policy-tool";

const filters = {
  domain: wordArgument.optional(),
  enforcement: z.enum(enforcementModes).optional(),
  maturity: wordArgument.optional(),
};
const counts = z.array(z.object({ value: z.string(), count: z.number() }));

export const searchStatements = definePolicyTool({
  name: "search_statements",
  title: "Search policy statements",
  description:
    "Find what the company requires on a subject. Gives each rule with the code to cite it by, and counts to narrow the search with.",
  scope: "statement:read",
  input: z.strictObject({
    query: textArgument.describe("What you are about to do, or a code. Default: every statement."),
    ...filters,
    actor: wordArgument.optional(),
    ...pagingArguments(10),
  }),
  output: z.object({
    statements: z.array(briefStatementSchema),
    ...pagingFields,
    facets: z.record(z.enum(facetNames), counts),
  }),
  async run(principal, input) {
    const library = await loadLibrary(principal, ["statement"]);
    const matches = await searchRecords(library, "statement", input.query);
    const { records, shown, ...paging } = pageOf(
      matches.filter((each) => passes(each, input)),
      input,
      (each) => presentBriefly(library, each),
    );
    return {
      output: { statements: shown, ...paging, facets: countFacets(matches, input) },
      documents: servedRecords(records),
      notes: { useful: matches.length > 0 },
    };
  },
});

export const getStatementGuidance = definePolicyTool({
  name: "get_statement_guidance",
  title: "Get a statement's guidance",
  description:
    "Get all of one statement: its rule, reason, example and check, what to do and whom to ask, its controls and its live exceptions.",
  scope: "statement:read",
  input: z.strictObject({ code: wordArgument }),
  output: statementSchema.extend({
    exceptions: z.array(exceptionSchema),
    assemblies: z
      .array(z.string())
      .optional()
      .describe("With assembly:read: the codes of those that it is part of."),
    terms: z.array(z.string()).optional().describe("With glossary:read: the keys of those that link to it."),
  }),
  async run(principal, { code }) {
    const library = await loadLibrary(principal, ["statement", "control", "assembly", "term"]);
    const record = await library.get("statement", code);
    const statement = presentStatement(library, record);
    const namesIt = ({ values }: { values: { statements: string[] } }): boolean =>
      library.findEach("statement", values.statements).includes(record);
    return {
      output: {
        ...statement,
        exceptions: (await listExceptions(library)).filter(
          (exception) => exception.statement === statement.code,
        ),
        assemblies: can(principal, "assembly:read")
          ? wholeAssemblies(library)
              .filter(namesIt)
              .map(({ values }) => values.code)
          : undefined,
        terms: can(principal, "glossary:read")
          ? library
              .all("term")
              .filter(namesIt)
              .map(({ values }) => values.key)
          : undefined,
      },
      documents: servedRecords([record]),
    };
  },
});

export const listApplicablePolicies = definePolicyTool({
  name: "list_applicable_policies_for_actor",
  title: "List what applies to an actor",
  description:
    "List every statement in force that applies to an actor, such as coding-agent, mandatory ones first. It is complete only once next_cursor is absent.",
  scope: "statement:read",
  input: z.strictObject({ actor: wordArgument, ...filters, ...pagingArguments(50) }),
  output: z.object({
    statements: z.array(briefStatementSchema),
    ...pagingFields,
    notice: z.string().optional(),
  }),
  async run(principal, input) {
    const library = await loadLibrary(principal, ["statement"]);
    const { records, shown, ...paging } = pageOf(applicableStatements(library, input), input, (each) =>
      presentBriefly(library, each),
    );
    const facets = countFacets(library.inForce("statement"), {});
    const notices = (["actor", "domain", "maturity"] as const).flatMap((name) => {
      const [asked, known] = [input[name], facets[name].map(({ value }) => value)];
      if (!asked || known.length === 0 || known.includes(asWord(asked))) return [];
      const consequence = name === "actor" ? ", so these are only those for everyone" : "";
      return `No statement names this ${name}${consequence}. Statements name: ${known.join(", ")}.`;
    });
    const notice = notices.join(" ") || undefined;
    return { output: { statements: shown, ...paging, notice }, documents: servedRecords(records) };
  },
});

export const getComplianceStatus = definePolicyTool({
  name: "get_compliance_status",
  title: "Get the compliance status",
  description:
    "List the exceptions that are live now, and which teams have confirmed the current version of each assembly. Check it before relying on a waiver.",
  scope: "statement:read",
  input: z.strictObject({
    team: wordArgument.toLowerCase().optional(),
    service: wordArgument.toLowerCase().optional(),
    statement: wordArgument.optional(),
    assembly: wordArgument.optional(),
  }),
  output: z.object({ exceptions: z.array(exceptionSchema), attestations: z.array(attestationSchema) }),
  async run(principal, { team, service, ...asked }) {
    const library = await loadLibrary(principal, ["statement", "assembly"]);
    const statement = asked.statement ? await library.get("statement", asked.statement) : undefined;
    const assembly = asked.assembly ? await getWholeAssembly(library, asked.assembly) : undefined;
    const isAsked = (code: string): boolean => {
      const record = library.find("statement", code);
      return (
        (statement ?? record) === record && (assembly?.statements.some((part) => part === record) ?? true)
      );
    };
    // Asked about a team's service, both what the team has and what the service has count.
    const holds = (own: { team: string | null; service: string | null }): boolean =>
      team && service
        ? (own.team ?? team) === team && (own.service ?? service) === service
        : (team ?? own.team) === own.team && (service ?? own.service) === own.service;
    const exceptions = (await listExceptions(library)).filter(
      (each) => holds(each) && isAsked(each.statement),
    );
    const attestations = (await listAttestations(library)).filter((each) => {
      const record = library.find("assembly", each.assembly);
      return (
        (team ?? each.team) === each.team &&
        (assembly?.record ?? record) === record &&
        record?.values.statements.some(isAsked)
      );
    });
    // For the trail, whose replay must hide the answer from those who may not read them.
    const named = [
      ...library.findEach(
        "statement",
        exceptions.map((each) => each.statement),
      ),
      ...library.findEach(
        "assembly",
        attestations.map((each) => each.assembly),
      ),
    ];
    return { output: { exceptions, attestations }, documents: servedRecords(named) };
  },
});
