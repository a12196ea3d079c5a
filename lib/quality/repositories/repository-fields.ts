import { z } from "zod";
import { groupNameSchema } from "@/lib/access/groups";
import { credentialsSchema } from "@/lib/sources/location/credentials";
import { forgeKinds } from "../forge/types";
import { serviceRulesSchema } from "../judge/services";

const forgeSchema = z.strictObject({
  token: credentialsSchema.shape.token.unwrap().describe("Reads pull requests. It is never sent to git."),
  kind: z
    .enum(forgeKinds, "Use github or gitlab.")
    .optional()
    .describe("Needed where the host's name does not tell."),
  api: z
    .url({ protocol: /^https?$/, error: "Give an https:// or http:// URL." })
    .max(2000)
    .optional()
    .describe("The API's root, if it is not the usual one for the location's host."),
  project: z
    .string()
    .trim()
    .min(1)
    .max(500)
    .optional()
    .describe("`owner/name`, if the location does not tell."),
});

/** In an update, null takes a setting away. */
export const repositoryFields = z.strictObject({
  location: z.string().trim().min(1, "Required.").max(2000).describe("A git URL, or a path on the server."),
  team: groupNameSchema.describe("Has the paths that no rule and no CODEOWNERS line gives to another."),
  ref: z.string().max(255).nullish().describe("A branch, tag or commit. By default, the default branch."),
  since: z
    .union(
      [z.iso.date(), z.iso.datetime({ offset: true })],
      "Give a day such as 2026-01-31, or a time in ISO 8601.",
    )
    .nullish()
    .describe("Earlier changes are not read."),
  credentials: credentialsSchema.nullish(),
  forge: forgeSchema.nullish(),
  services: serviceRulesSchema.optional().describe("The first rule that matches a path decides."),
  sync_every_hours: z
    .number()
    .int()
    .min(0)
    .max(8760)
    .optional()
    .describe("By default 1. With 0, only when asked."),
});

export type RepositoryFields = z.output<typeof repositoryFields>;
