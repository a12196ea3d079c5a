import { z } from "zod";
import { db } from "@/lib/platform/db";
import { wholeAssemblies } from "../assemblies";
import type { Library } from "../library";

const text = z.string();
export const attestationSchema = z.object({
  assembly: text,
  version: text,
  team: text,
  state: z.enum(["confirmed", "due", "overdue"]),
  due_at: text,
  confirmed_by: text.nullable(),
  confirmed_at: text.nullable(),
});
export type AttestationJson = z.output<typeof attestationSchema> & { mine: boolean };

/** Of the current version of each assembly that is open to the reader. The library needs statements and assemblies. */
export async function listAttestations(library: Library): Promise<AttestationJson[]> {
  const { workspace, groupIds } = library.principal;
  const current = wholeAssemblies(library).map(({ key, values }) => ({
    assembly: key,
    version: values.version,
  }));
  if (current.length === 0) return [];
  const rows = await db().attestation.findMany({
    where: { workspaceId: workspace.id, stopped: false, OR: current },
    include: { team: true },
    orderBy: [{ team: { name: "asc" } }, { dueAt: "asc" }, { assembly: "asc" }],
  });
  return rows.map(({ assembly, version, team, dueAt, confirmedBy, confirmedAt }) => ({
    assembly: library.find("assembly", assembly)?.values.code ?? assembly,
    version,
    team: team.name,
    state: confirmedAt ? "confirmed" : dueAt <= new Date() ? "overdue" : "due",
    due_at: dueAt.toISOString(),
    confirmed_by: confirmedBy,
    confirmed_at: confirmedAt?.toISOString() ?? null,
    mine: groupIds.includes(team.id),
  }));
}
