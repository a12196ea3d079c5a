// The library as the pipeline sees it: whole, whoever may read it. Nothing here is for showing to a caller.
import { Prisma, type Tx } from "@/lib/platform/db";
import { resolveVersion } from "@/lib/sources/versions";
import type { Linked } from "../records/cross-check";
import type { Fault } from "../records/record-text";

export interface StoredRecord extends Linked {
  revisionId: string;
  documentId: string;
  versionId: string;
  accessClassId: string;
  path: string;
  lines: Record<string, number>;
  faults: Fault[];
}

const columns = Prisma.sql`
  p.type, p.key, p.values - ARRAY['rule', 'reason', 'example', 'definition', 'requirement', 'guidance'] AS values, p.lines, p.faults,
  r.id AS "revisionId", r."accessClassId", d.id AS "documentId", d."versionId", d.path
  FROM "PolicyRecord" p JOIN "Revision" r ON r.id = p."revisionId" JOIN "Document" d ON d.id = r."documentId"`;

/** Of each source, the version that agents get by default. */
export async function servedVersionIds(tx: Tx, workspaceId: string): Promise<Map<string, string>> {
  const sources = await tx.source.findMany({
    where: { workspaceId },
    select: {
      id: true,
      versions: { where: { liveRelease: { gt: 0 } }, select: { id: true, name: true, deprecation: true } },
    },
  });
  return new Map(
    sources.flatMap(({ id, versions }) => {
      const served = resolveVersion(
        versions.map((version) => ({ ...version, deprecated: version.deprecation !== null })),
      );
      return served ? [[id, served.id]] : [];
    }),
  );
}

export function liveRecords(tx: Tx, versionIds: string[]): Promise<StoredRecord[]> {
  return tx.$queryRaw`SELECT ${columns} WHERE d."liveRevisionId" = r.id AND d."versionId" = ANY(${versionIds}::text[])`;
}

/** The records that a proposal takes away, and those that it brings. */
export async function changedRecords(
  tx: Tx,
  proposalId: string,
): Promise<Record<"before" | "after", StoredRecord[]>> {
  const side = (column: string): Promise<StoredRecord[]> => tx.$queryRaw`
    SELECT ${columns} JOIN "ProposalChange" c ON c.${Prisma.raw(column)} = r.id WHERE c."proposalId" = ${proposalId} ORDER BY d.path`;
  return { before: await side('"beforeId"'), after: await side('"afterId"') };
}
