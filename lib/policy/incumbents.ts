import type { Tx } from "@/lib/platform/db";

interface Claim {
  type: string;
  key: string;
  documentId: string;
}

/** An override or a rollback can publish a code twice. The document that was published with it first keeps it. */
export async function withoutLaterTwins<Each extends Claim>(tx: Tx, records: Each[]): Promise<Each[]> {
  const claims = new Map<string, Each[]>();
  for (const record of records) {
    const name = `${record.type} ${record.key}`;
    claims.set(name, [...(claims.get(name) ?? []), record]);
  }
  const twins = [...claims.values()].filter((each) => each.length > 1).flat();
  if (twins.length === 0) return records;
  const first = await tx.$queryRaw<{ documentId: string }[]>`
    SELECT DISTINCT ON (twin.type, twin.key) twin."documentId"
    FROM jsonb_to_recordset(${JSON.stringify(twins, ["type", "key", "documentId"])}::jsonb) AS twin(type text, key text, "documentId" text)
      JOIN "ProposalChange" c ON c."documentId" = twin."documentId" JOIN "Release" release ON release."proposalId" = c."proposalId"
      JOIN "PolicyRecord" p ON p."revisionId" = c."afterId" AND p.type = twin.type AND p.key = twin.key
    ORDER BY twin.type, twin.key, release."publishedAt", twin."documentId"`;
  const later = new Set(
    twins.filter((twin) => !first.some(({ documentId }) => documentId === twin.documentId)),
  );
  return records.filter((record) => !later.has(record));
}
