import { type Principal, requirePermission } from "@/lib/access/principal";
import { db, likeEscaped } from "@/lib/platform/db";

const SHOWN = 30;

export interface RecallCandidate {
  source: string;
  path: string;
  trouble: "withdrawn" | "rolled_back" | null;
}

/** The documents, past ones too, whose path holds the text. Without a text, the latest that were withdrawn or rolled back. */
export function findRecallCandidates(viewer: Principal, text?: string): Promise<RecallCandidate[]> {
  requirePermission(viewer, "audit:inspect");
  const pattern = text ? `%${likeEscaped(text)}%` : null;
  return db().$queryRaw<RecallCandidate[]>`
    WITH known AS (
      SELECT "sourceId", path, 'withdrawn' AS trouble, "withdrawnAt" AS at FROM "Withdrawal"
      UNION ALL SELECT v."sourceId", d.path, 'rolled_back', p."createdAt"
        FROM "Proposal" p JOIN "SourceVersion" v ON v.id = p."versionId"
        JOIN "ProposalChange" c ON c."proposalId" = p.id JOIN "Document" d ON d.id = c."documentId"
        WHERE p.kind = 'rollback' AND p.state = 'approved' AND c."beforeId" IS NOT NULL
      UNION ALL SELECT v."sourceId", d.path, NULL, NULL FROM "Document" d JOIN "SourceVersion" v ON v.id = d."versionId"
        WHERE ${pattern}::text IS NOT NULL AND d."accessClassId" IS NOT NULL)
    SELECT s.slug AS source, path, max(trouble) AS trouble FROM known JOIN "Source" s ON s.id = known."sourceId"
    WHERE s."workspaceId" = ${viewer.workspace.id} AND s.slug || ':' || path ILIKE coalesce(${pattern}::text, '%')
    GROUP BY 1, 2 ORDER BY max(at) DESC NULLS LAST, 2, 1 LIMIT ${SHOWN}`;
}
