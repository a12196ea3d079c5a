// A suite as YAML, the API and the console all give it.
import { z } from "zod";
import { documentClasses } from "@/lib/ingest/types";
import { slugSchema } from "@/lib/platform/input";
import { slugify } from "@/lib/platform/text";

export const MAX_CASES = 500;

const line = (most: number): z.ZodString =>
  z
    .string()
    .trim()
    .min(1, "Required.")
    .max(most, `Use at most ${most.toLocaleString("en")} characters.`);

/** One item may be written without its list, and a key without a value is an empty list. */
function listOf(item: z.ZodString): z.ZodDefault<z.ZodType<string[]>> {
  return z
    .preprocess((value) => (typeof value === "string" ? [value] : (value ?? [])), z.array(item).max(50))
    .default([]);
}

const documents = listOf(line(1000));

const checksSchema = z.strictObject({
  commands: listOf(line(2000)).describe("Each must exit with 0 in the scratch folder."),
  required: listOf(line(500)),
  banned: listOf(line(500)),
  citations: documents,
  read_in_order: documents,
  rubric: line(4000).optional().describe("For a judge model."),
});

const filtersSchema = z.strictObject({
  source: slugSchema.optional(),
  version: line(100).optional(),
  class: z.enum(documentClasses).optional(),
  area: line(100).optional(),
  environment: line(100).optional(),
  audience: line(100).optional(),
  owner: line(100).optional(),
});

export const caseSchema = z.strictObject({
  name: slugSchema.optional().describe("Default: made from the task."),
  task: line(2000).refine(
    (task) => task === "" || /[\p{L}\p{N}]/u.test(task),
    "Give at least one word to search for.",
  ),
  groups: listOf(
    line(63)
      .toLowerCase()
      .regex(/^[^,\p{Cc}]*$/u, "Give one group an item, without commas."),
  ),
  critical: z.boolean().default(false),
  filters: filtersSchema.prefault({}),
  expect: documents,
  within: z.int().min(1).max(20).default(5).describe("The lowest rank at which an expected document counts."),
  snippets: listOf(line(500)),
  version: line(100).optional().describe("The version that must be served."),
  not_above: documents,
  never: documents,
  checks: checksSchema.prefault({}),
});

export type CaseSpec = z.output<typeof caseSchema> & { name: string };

/** A task in another script has no slug, so its characters are summed into one. */
export function nameOf({ name, task }: { name?: string; task: string }): string {
  const sum = [...task.normalize("NFC")].reduce(
    (hash, character) => (hash * 31 + (character.codePointAt(0) ?? 0)) % 36 ** 5,
    0,
  );
  const slug = slugify(task);
  const saysAll = slug.length < 60 && !/[^\p{sc=Latin}\P{L}]|[+#]/u.test(task);
  return (
    name ?? (saysAll && slug ? slug : `${slug.slice(0, 50).replace(/-$/, "") || "case"}-${sum.toString(36)}`)
  );
}

export const suiteSettings = {
  description: z.string().trim().max(500),
  every_hours: z
    .int()
    .min(0)
    .max(24 * 31)
    .describe("0: only when asked."),
  gate: z.boolean().describe("Proposals are evaluated against it."),
};
export const defaultSettings = { description: "", every_hours: 24, gate: true };

export const casesSchema = z
  .array(caseSchema)
  .max(MAX_CASES, `A suite has at most ${MAX_CASES} cases.`)
  .transform((cases): CaseSpec[] => cases.map((spec) => ({ ...spec, name: nameOf(spec) })))
  .superRefine((cases, context) => {
    for (const [index, { name }] of cases.entries())
      if (cases.findIndex((other) => other.name === name) < index)
        context.addIssue({
          code: "custom",
          path: [index],
          message: `Two cases are named "${name}". Give one another name.`,
        });
  });

export const suiteSchema = z.strictObject({
  name: slugSchema,
  description: suiteSettings.description.default(defaultSettings.description),
  every_hours: suiteSettings.every_hours.default(defaultSettings.every_hours),
  gate: suiteSettings.gate.default(defaultSettings.gate),
  cases: casesSchema,
});
export type SuiteSpec = z.output<typeof suiteSchema>;
