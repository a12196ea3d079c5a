import { z } from "zod";
import { slugSchema } from "@/lib/platform/input";
import { builtInMarks, type Mark, type MarkKind, markKinds } from "./marks";

const phrase = z.string().trim().min(1, "Required.").max(200);
const phrases = z.array(phrase).max(200);

const kinds = Object.keys(markKinds) as MarkKind[];

const markSchema = z
  .strictObject({
    tool: slugSchema,
    kind: z
      .string()
      .trim()
      .toLowerCase()
      .pipe(
        z.enum(kinds, {
          error: ({ input }) => `A mark's kind is one of ${kinds.join(", ")}, not "${String(input)}".`,
        }),
      ),
    value: phrase,
  })
  .refine(({ kind, value }) => kind !== "address" || /^(~\S+|[^\s@]+@[^\s@]+)$/.test(value), {
    error: "An address is whole, such as agent@example.com, or ~LOGIN for a GitHub account.",
  })
  .refine(({ kind, value }) => kind !== "trailer" || /^[\w-]+:/.test(value), {
    error: "A trailer starts with a name and a colon, such as Made-with: Example.",
  });

const isBuiltIn = (value: string): boolean =>
  builtInMarks.some((mark) => mark.value.toLowerCase() === value.toLowerCase());

export const rulesSchema = z.strictObject({
  marks: z.array(markSchema).max(500).describe("The workspace's own, beside the built-in ones."),
  ignored_marks: z
    .array(phrase.refine(isBuiltIn, { error: ({ input }) => `No built-in mark is ${String(input)}.` }))
    .max(200)
    .describe("Built-in marks that do not count, each by its value."),
  bots: phrases.describe("More authors that are bots, each by its whole name or address."),
  fix_words: z
    .array(phrase.regex(/^[\p{L}\p{N}_]+$/u, "Give single words."))
    .max(200)
    .describe("A title that starts with one, after any ticket key, is a fix."),
  fix_labels: phrases.describe("So is a pull request with one of these labels."),
  defect_window_days: z.number().int().min(1).max(365),
  read_lines_per_minute: z
    .number()
    .int()
    .min(1)
    .max(10_000)
    .describe("An approval that comes sooner than this allows is too fast to have been read."),
});

export type Rules = z.output<typeof rulesSchema>;

export const defaultRules: Rules = {
  marks: [],
  ignored_marks: [],
  bots: [],
  fix_words: ["fix", "fixes", "fixed", "bugfix", "hotfix"],
  fix_labels: ["bug"],
  defect_window_days: 30,
  read_lines_per_minute: 100,
};

export const REVERT_WINDOW_DAYS = 7;

/** A report may give only a day, in any zone. One from before that is not about this change. */
export const REPORT_LEEWAY_HOURS = 36;

export function marksInForce({ marks, ignored_marks }: Rules): Mark[] {
  const ignored = new Set(ignored_marks.map((value) => value.toLowerCase()));
  return [...builtInMarks.filter(({ value }) => !ignored.has(value.toLowerCase())), ...marks];
}
