import { z } from "zod";
import { groupNameSchema } from "@/lib/access/groups";
import { compileGlob } from "@/lib/ingest/connectors/glob";
import { compileCodeowners } from "@/lib/ingest/connectors/owners/codeowners";
import { messageOf } from "@/lib/platform/errors";

const REMEMBERED_PATHS = 200_000;

export const serviceRulesSchema = z
  .array(
    z.strictObject({
      path: z
        .string()
        .trim()
        .min(1, "Required.")
        .superRefine((path, context) => {
          try {
            compileGlob(path, "include");
          } catch (error) {
            context.addIssue(messageOf(error));
          }
        })
        .describe("A glob, as in .gitignore."),
      service: groupNameSchema
        .optional()
        .describe("Without it, each folder that the glob matches is a service."),
      team: groupNameSchema
        .optional()
        .describe("Without it, CODEOWNERS says, or else the repository's team."),
    }),
  )
  .max(500);

export type ServiceRule = z.output<typeof serviceRulesSchema>[number];

export interface Ownership {
  slug: string;
  team: string;
  rules: ServiceRule[];
  codeowners: string | null;
}

export interface Owners {
  service: string;
  teams: string[];
}

/** `a/`, `a/b/`, and then `a/b/c.ts` itself. */
function waysTo(path: string): string[] {
  return [...Array.from(path.matchAll(/\//g), ({ index }) => path.slice(0, index + 1)), path];
}

/** The folder that a CODEOWNERS pattern such as `/services/cart/**` names, if the path lies in it. */
function folderOf(pattern: string, path: string): string | null {
  const folder = pattern.replace(/^\/|\/\**$/g, "");
  return path.startsWith(`${folder}/`) ? folder : null;
}

/** The first rule that matches a path decides, then CODEOWNERS, then the repository's own name and team. */
export function ownersOfPaths({ slug, team, rules, codeowners }: Ownership): (path: string) => Owners {
  const globs = rules.map((rule) => ({ ...rule, glob: compileGlob(rule.path, "include") }));
  const codeownersOf = compileCodeowners(codeowners ?? "");
  const remembered = new Map<string, Owners>();

  function look(path: string): Owners {
    const entries = codeownersOf(path);
    const teams = entries.length > 0 ? entries.flatMap((entry) => entry.teams) : [team];
    for (const rule of globs) {
      const matched = waysTo(path).find(rule.glob.matches);
      const service = rule.service ?? (matched?.endsWith("/") && matched.split("/").at(-2)?.toLowerCase());
      if (matched && (service || rule.team))
        return { service: service || slug, teams: rule.team ? [rule.team] : teams };
    }
    const folder = entries.map(({ pattern }) => folderOf(pattern, path)).find(Boolean);
    return { service: folder ? `${slug}/${folder.toLowerCase()}` : slug, teams };
  }

  return (path) => {
    if (remembered.size >= REMEMBERED_PATHS) remembered.clear();
    const owners = remembered.get(path) ?? look(path.normalize("NFC"));
    remembered.set(path, owners);
    return owners;
  };
}
