import { z } from "zod";

export const MAX_ROWS = 20_000;

export const commitSchema = z
  .string()
  .trim()
  .toLowerCase()
  .regex(/^[\da-f]{7,64}$/, "Give a commit's hash, or at least its first 7 digits.");

const target = {
  commit: commitSchema.optional().describe("Any commit of the change. Give this or `pull`."),
  pull: z.number().int().min(1).max(2_000_000_000).optional().describe("A pull or merge request's number."),
};
const hasTarget = ({ commit, pull }: { commit?: string; pull?: number }): boolean => Boolean(commit ?? pull);
const noTarget = "Give a commit or a pull request.";

export const defectKinds = ["incident", "bug"] as const;

export const defectSchema = z
  .strictObject({
    ...target,
    id: z
      .string()
      .trim()
      .min(1, "Required.")
      .max(100)
      .describe("The tracker's own. Sending it again updates it."),
    kind: z.enum(defectKinds, "Use incident or bug.").default("bug"),
    title: z.string().trim().max(300).optional(),
    url: z
      .url({ protocol: /^https?$/, error: "Give an https:// or http:// URL." })
      .max(2000)
      .optional(),
    at: z
      .union([z.iso.datetime({ offset: true }), z.iso.date()], "Give a day or a time in ISO 8601.")
      .optional()
      .describe("When it was found."),
  })
  .refine(hasTarget, noTarget);

export const tagSchema = z
  .strictObject({
    ...target,
    tool: z
      .string()
      .trim()
      .min(1, "Required.")
      .max(100)
      .refine(
        (tool) => !/^(human|manual|none|no|false|0)$/i.test(tool),
        "A tag says that AI helped, so leave out the other changes.",
      ),
    origin: z.string().trim().min(1).max(100).default("gateway").describe("Who says so."),
  })
  .refine(hasTarget, noTarget);

export type DefectRow = z.output<typeof defectSchema>;
export type TagRow = z.output<typeof tagSchema>;
