import { z } from "zod";
import { type Caller, type Needed, requirePermission } from "@/lib/access/principal";
import { noteUse, scopeUses } from "@/lib/access/uses";
import type { Command } from "@/lib/commands/define-command";
import { runCommand } from "@/lib/commands/run-command";
import { parseInput } from "@/lib/platform/input";

export const pageSchema = z.coerce.number().int().min(1).max(1_000_000).default(1);

/** Any of these shows some sources. Which ones is for the query to say. */
export const knowsSources: Needed = ["doc:read", "source:manage", "source:oversee", "proposal:approve"];

export interface Route {
  method: "GET" | "POST" | "PUT" | "PATCH" | "DELETE";
  /** Under /api/v1. Each `{name}` fills the input field of that name. */
  path: string;
  summary: string;
  input: z.ZodType;
  permission: Needed | null;
  /** The command that it runs, if it is no more than that. */
  command?: Command;
  /** Its body is a file, so its input comes from the query string. */
  takesFile?: boolean;
  /** The media types of its answer, if that is a file. */
  gives?: string[];
  handle(caller: Caller, input: unknown, request: Request): Promise<unknown>;
}

export function commandRoute(
  method: Route["method"],
  path: string,
  summary: string,
  command: Command,
): Route {
  const { input, permission } = command;
  return {
    method,
    path,
    summary,
    input,
    permission,
    command,
    handle: (caller, body) => runCommand(command, caller, body),
  };
}

/** A null permission is for what any caller may ask, and is answered with only what is theirs. */
export function queryRoute<Shape extends z.ZodRawShape>(
  path: string,
  summary: string,
  permission: Needed | null,
  shape: Shape,
  read: (caller: Caller, input: z.output<z.ZodObject<Shape>>) => Promise<unknown>,
): Route {
  const input = z.object(shape);
  return {
    method: "GET",
    path,
    summary,
    input,
    permission,
    async handle(caller, query) {
      if (permission) requirePermission(caller.principal, permission);
      await noteUse(caller.principal, scopeUses(caller.principal, permission));
      return read(caller, parseInput(input, query));
    },
  };
}

/** The values of the route's `{name}` segments, or null if the path is another's. */
export function matchPath(route: Route, segments: string[]): Record<string, string> | null {
  const pattern = route.path.split("/").slice(1);
  if (pattern.length !== segments.length) return null;
  const values: Record<string, string> = {};
  for (const [index, segment] of segments.entries()) {
    const part = pattern[index] ?? "";
    if (part.startsWith("{")) values[part.slice(1, -1)] = segment;
    else if (part !== segment) return null;
  }
  return values;
}
