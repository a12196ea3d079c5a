import { z } from "zod";
import { db } from "@/lib/platform/db";
import type { Library } from "../library";

const text = z.string();
export const exceptionSchema = z.object({
  id: text,
  statement: text,
  team: text.nullable(),
  service: text.nullable(),
  reason: text,
  requested_by: text,
  granted_by: text,
  expires_at: text,
});
export type ExceptionJson = z.output<typeof exceptionSchema> & { ended_by?: string | null };

export const LAPSING_DAYS = 14;

/** Of the statements in the library, the next to lapse first. The clock decides, so no job stands between the hour and the end. */
export async function listExceptions(
  library: Library,
  state: "live" | "past" = "live",
): Promise<ExceptionJson[]> {
  const now = new Date();
  const exceptions = await db().policyException.findMany({
    where: {
      workspaceId: library.principal.workspace.id,
      statement: { in: library.all("statement").map(({ key }) => key) },
      endsAt: state === "live" ? { gt: now } : { lte: now },
    },
    include: { team: true },
    orderBy: { endsAt: state === "live" ? "asc" : "desc" },
    take: state === "live" ? undefined : 100,
  });
  return exceptions.map(
    ({ id, statement, team, service, reason, requestedBy, grantedBy, endsAt, endedBy }) => ({
      ...{
        id,
        statement: library.find("statement", statement)?.values.code ?? statement,
        team: team?.name ?? null,
        service,
        reason,
      },
      requested_by: requestedBy,
      granted_by: grantedBy,
      expires_at: endsAt.toISOString(),
      ended_by: endedBy,
    }),
  );
}

export function holderOf({ team, service }: { team?: string | null; service?: string | null }): string {
  return [service && `the service ${service}`, team && `the team ${team}`].filter(Boolean).join(" of ");
}

export const lapsesSoon = ({ expires_at }: ExceptionJson): boolean =>
  Date.parse(expires_at) - Date.now() < LAPSING_DAYS * 86_400_000;
