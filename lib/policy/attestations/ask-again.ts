import type { Tx } from "@/lib/platform/db";

/** Each team that is asked about an assembly is asked about its new version, and has as long as it had the last time. */
export async function askAgain(
  tx: Tx,
  workspaceId: string,
  assembly: string,
  version: string,
): Promise<void> {
  await tx.$executeRaw`
    INSERT INTO "Attestation" ("workspaceId", assembly, "teamId", version, "askedBy", "dueAt")
    SELECT DISTINCT ON ("teamId") "workspaceId", assembly, "teamId", ${version}, "askedBy", now() + ("dueAt" - "askedAt")
    FROM "Attestation" WHERE "workspaceId" = ${workspaceId} AND assembly = ${assembly} AND NOT stopped
    ORDER BY "teamId", "askedAt" DESC
    ON CONFLICT ("workspaceId", assembly, "teamId", version) DO UPDATE SET stopped = false`;
}
