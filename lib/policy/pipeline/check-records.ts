import { lock, Prisma, type Tx } from "@/lib/platform/db";
import { type CheckSubject, documentCheck } from "@/lib/sources/checks/check";
import type { FindingCode } from "@/lib/sources/checks/check-catalog";
import { resolverOf } from "../records/codes";
import { crossCheck, describeFault, referencesIn } from "../records/cross-check";
import { codeOf, recordTypes } from "../records/record-types";
import { deriveRecords } from "./derive-records";
import { changedRecords, liveRecords, servedVersionIds, type StoredRecord } from "./stored-records";

interface Marked {
  documentId: string;
  message: string;
}

const at = ({ path, documentId }: StoredRecord, line: number | undefined, message: string): Marked => ({
  documentId,
  message: `${path}, line ${line ?? 1}: ${message}`,
});

const lineOf = ({ lines }: StoredRecord, field: string, item?: string): number | undefined =>
  lines[`${field} ${item}`] ?? lines[field];

/** A team confirms a version, so what a version consists of must not change under it. */
function unversionedChanges(before: StoredRecord[], after: StoredRecord[]): Marked[] {
  return after.flatMap((record) => {
    const earlier = before.find(
      ({ type, key }) => type === "assembly" && record.type === type && record.key === key,
    );
    const [was, is] = [earlier?.values, record.values];
    if (
      !was ||
      was.version !== is.version ||
      String(was.statements).toLowerCase() === String(is.statements).toLowerCase()
    )
      return [];
    return at(
      record,
      lineOf(record, "version"),
      `Its statements change, so it needs a version other than ${String(is.version)}.`,
    );
  });
}

/** A slip in `record` would otherwise take a rule out of force without a word. Other documents may use that key too. */
function mistypedRecords(tx: Tx, proposalId: string): Promise<Marked[]> {
  return tx.$queryRaw`
    SELECT d.id AS "documentId", d.path || ', line ' || greatest(1, array_position(
        ARRAY(SELECT line ~* '^record *:' FROM string_to_table(left(r.text, 4000), chr(10)) AS line), true)) ||
      ${`: "record" must be one of ${recordTypes.join(", ")}.`} AS message
    FROM "ProposalChange" c JOIN "Revision" r ON r.id = c."afterId" JOIN "Document" d ON d.id = r."documentId"
    WHERE c."proposalId" = ${proposalId} AND NOT EXISTS (SELECT FROM "PolicyRecord" WHERE "revisionId" = r.id)
      AND (EXISTS (SELECT FROM "PolicyRecord" WHERE "revisionId" = c."beforeId")
        OR CASE WHEN r."frontMatter"->>'record' IS NOT NULL THEN left(r.text, 4000) ~* '(?n)^(code|key) *:' END)`;
}

async function findFaults(tx: Tx, { proposal, version }: CheckSubject): Promise<Marked[]> {
  const { before, after } = await changedRecords(tx, proposal.id);
  if (before.length + after.length === 0) return [];
  const { workspaceId } = version.source;
  // Two sources could otherwise each be given the same code at once.
  await lock(tx, `policy:${workspaceId}`);
  const versions = (await servedVersionIds(tx, workspaceId)).set(version.sourceId, version.id);
  const gone = new Set(before.map(({ revisionId }) => revisionId));
  const kept = (await liveRecords(tx, [...versions.values()])).filter(
    ({ revisionId, faults }) => !gone.has(revisionId) && faults.length === 0,
  );
  const all = [...kept, ...after];

  // Another file is named only if whoever reads this one can read that one.
  const hasPathRules = (await tx.pathRule.count({ where: { sourceId: version.sourceId } })) > 0;
  const placeOf = (own: StoredRecord, other: StoredRecord): string | null =>
    other === own || (other.accessClassId === own.accessClassId && !hasPathRules) ? other.path : null;

  const [resolveNow, resolveGone] = [resolverOf(all), resolverOf(before)];
  const orphaned = kept.flatMap((record) =>
    referencesIn(record).flatMap(({ field, item, refers }) => {
      const [now, [removed]] = [
        resolveNow(refers, item, record.values),
        resolveGone(refers, item, record.values),
      ];
      if (!removed || now.length > 0) return [];
      const place = placeOf(removed, record)
        ? `${record.path}, line ${lineOf(record, field, item)},`
        : `another ${record.type}`;
      return at(
        removed,
        lineOf(removed, "code") ?? lineOf(removed, "key"),
        `"${codeOf(removed.type, removed.values)}" goes, but ${place} still names it.`,
      );
    }),
  );
  return [
    ...after.flatMap((record) => record.faults.map(({ line, message }) => at(record, line, message))),
    ...crossCheck(
      all,
      after.filter(({ key }) => key !== ""),
    ).map((fault) =>
      at(
        fault.record,
        lineOf(fault.record, fault.field, fault.item),
        describeFault(fault, (other) => placeOf(fault.record, other)),
      ),
    ),
    ...orphaned,
    ...unversionedChanges(before, after),
  ];
}

export async function checkRecords(tx: Tx, subject: CheckSubject): Promise<FindingCode[]> {
  const { id } = subject.proposal;
  await deriveRecords(tx, id);
  // It runs again at approval, over what it found before.
  await tx.$executeRaw`
    UPDATE "ProposalChange" SET findings = jsonb_path_query_array(findings, '$[*] ? (@.check != "invalid_records")')
    WHERE "proposalId" = ${id} AND findings @> '[{"check": "invalid_records"}]'`;
  const faults = [...(await mistypedRecords(tx, id)), ...(await findFaults(tx, subject))];
  if (faults.length === 0) return [];
  const found = Prisma.sql`SELECT * FROM jsonb_to_recordset(${JSON.stringify(faults)}::jsonb) AS fault("documentId" text, message text)`;
  return documentCheck("invalid_records", () => found)(tx, subject);
}
