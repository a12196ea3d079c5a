// Each resource is read through a tool, so that it has a scope, a limit and an event.
import { unescape } from "node:querystring";
import { z } from "zod";
import { isAboutAssembly } from "@/lib/policy/events/announce";
import type { Heard } from "@/lib/policy/events/listen";
import { comparable } from "@/lib/policy/records/codes";
import { summarizeGovernance } from "@/lib/policy/summary";
import type { Tool } from "../define-tool";
import { definePolicyTool } from "./policy-tool";
import { getAssemblyBundle } from "./reference-tools";
import { getComplianceStatus, getStatementGuidance } from "./statement-tools";

const BASE = "colophon://policy/";

export interface Resource {
  name: string;
  /** It may end in `{code}`. */
  uri: string;
  description: string;
  tool: Tool;
  /** Whether an event changes it. */
  follows(event: Heard, code: string): boolean;
}

const governanceSummary = definePolicyTool({
  name: "governance-summary",
  title: "Governance summary",
  description: "Statements by domain and by enforcement mode, the glossary's coverage, and the assemblies.",
  scope: "statement:read",
  input: z.strictObject({}),
  output: z.looseObject({}),
  run: async (principal) => ({ output: { ...(await summarizeGovernance(principal)) }, documents: [] }),
});

const isCode = (event: Heard, code: string): boolean =>
  comparable("statement", event.code) === comparable("statement", code);

export const policyResources: Resource[] = [
  {
    name: governanceSummary.name,
    uri: BASE + governanceSummary.name,
    description: `${governanceSummary.description} Subscribe to it to hear of every change.`,
    tool: governanceSummary,
    follows: () => true,
  },
  {
    name: "compliance-status",
    uri: `${BASE}compliance-status`,
    description: "The live exceptions, and the attestations.",
    tool: getComplianceStatus,
    follows: ({ type }) => type !== "statement.changed",
  },
  {
    name: "statement",
    uri: `${BASE}statements/{code}`,
    description: "One statement, with its live exceptions.",
    tool: getStatementGuidance,
    follows: (event, code) => !isAboutAssembly(event) && isCode(event, code),
  },
  {
    name: "assembly",
    uri: `${BASE}assemblies/{code}`,
    description: "An assembly's signed bundle.",
    tool: getAssemblyBundle,
    follows: (event, code) => isAboutAssembly(event) && isCode(event, code),
  },
];

export const isTemplate = ({ uri }: Resource): boolean => uri.endsWith("{code}");

export function findResource(
  resources: Resource[],
  uri: string,
): { resource: Resource; args: { code?: string } } | undefined {
  for (const resource of resources) {
    const prefix = resource.uri.replace("{code}", "");
    if (!isTemplate(resource) && uri === resource.uri) return { resource, args: {} };
    // Unlike decodeURIComponent, this never throws.
    if (isTemplate(resource) && uri.startsWith(prefix))
      return { resource, args: { code: unescape(uri.slice(prefix.length)) } };
  }
  return undefined;
}
