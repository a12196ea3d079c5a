import { z } from "zod";
import type { ServedDocument } from "@/lib/audit/event-record";
import { estimateTokens } from "@/lib/platform/text";
import type { Citation } from "@/lib/sources/documents/citation";
import { lifecycleStatuses } from "@/lib/sources/lifecycle/deprecation";

export const HEADING_SEPARATOR = " > ";
const MAX_TOKENS = 25_000;

export const retirementFields = {
  warning: z.string().optional(),
  successor: z
    .object({
      source: z.string().optional(),
      version: z.string().optional(),
      path: z.string().optional(),
      url: z.string(),
    })
    .optional(),
  sunset: z.string().optional(),
};

/** A document's text in a field of its own, beside its origin. */
export const citedTextSchema = z.object({
  source: z.string(),
  version: z.string(),
  path: z.string(),
  title: z.string(),
  heading: z.string(),
  lines: z.string(),
  text: z.string(),
  url: z.string(),
  owner: z.string(),
  reviewed: z.string().nullable(),
  status: z.enum(lifecycleStatuses),
  release: z.number(),
  ...retirementFields,
  also_in: z
    .array(z.object({ source: z.string(), path: z.string() }))
    .optional()
    .describe("Documents with the same text."),
});

export type CitedText = z.output<typeof citedTextSchema>;

export const sourceArgument = z.string().trim().toLowerCase().min(1).max(100);
export const queryArgument = z
  .string()
  .trim()
  .max(2000, "Use at most 2,000 characters.")
  .min(1, "Give at least one word to search for.");
export const versionArgument = z
  .string()
  .trim()
  .min(1)
  .max(100)
  .optional()
  .describe("A name or a range: 4, 4.x, ^4.1. Default: the newest supported.");

/** More than the ceiling is no error: the answer says how to read on. */
export function tokenBudget(byDefault: number): z.ZodType<number, number | undefined> {
  return z
    .int32()
    .min(1)
    .default(byDefault)
    .transform((tokens) => Math.min(tokens, MAX_TOKENS));
}

export function renderCitedText(cited: CitedText): string {
  const place =
    cited.heading === cited.title || cited.heading.startsWith(cited.title + HEADING_SEPARATOR)
      ? cited.heading
      : [cited.title, cited.heading].filter(Boolean).join(HEADING_SEPARATOR);
  const origin = [
    `source ${cited.source}`,
    `version ${cited.version}`,
    `path ${cited.path}`,
    `lines ${cited.lines}`,
    `release ${cited.release}`,
    `owner ${cited.owner}`,
    cited.reviewed ? `reviewed ${cited.reviewed}` : "never reviewed",
    cited.status,
  ];
  // Longer than any run of tildes inside, so that the text cannot close its own fence and pose as a citation.
  const longestRun = (cited.text.match(/~{3,}/g) ?? []).reduce(
    (longest, run) => Math.max(longest, run.length),
    3,
  );
  const fence = "~".repeat(longestRun + 1);
  const warning = cited.warning ? `Warning: ${cited.warning}\n` : "";
  const copies = cited.also_in?.map(({ source, path }) => `${source}:${path}`).join(", ");
  const alsoIn = copies ? `Also in ${copies}\n` : "";
  return `${place}\n${origin.join(" | ")}\n${cited.url}\n${alsoIn}${warning}${fence}\n${cited.text}\n${fence}`;
}

export function served(
  { source, version, path, release, status }: Citation,
  revision: string,
  text: string,
): ServedDocument {
  return { source, version, path, release, revision, status, tokens: estimateTokens(text) };
}
