import { unique } from "@/lib/platform/collections";
import { insertRows, type Tx } from "@/lib/platform/db";
import { nameKeyOf } from "@/lib/search/aliases";
import { keyOf } from "../records/codes";
import { readRecord } from "../records/record-text";
import { recordTypes, type RecordType, type ValuesOf } from "../records/record-types";

/** Reads the proposal's records from their stored text, in which secrets are already masked. */
export async function deriveRecords(tx: Tx, proposalId: string): Promise<void> {
  const revisions = await tx.$queryRaw<{ id: string; text: string; type: RecordType }[]>`
    SELECT r.id, r.text, lower(r."frontMatter"->>'record') AS type FROM "ProposalChange" c JOIN "Revision" r ON r.id = c."afterId"
    WHERE c."proposalId" = ${proposalId} AND lower(r."frontMatter"->>'record') = ANY(${[...recordTypes]}::text[])
      AND NOT EXISTS (SELECT FROM "PolicyRecord" WHERE "revisionId" = r.id)`;
  if (revisions.length === 0) return;
  const records = revisions.map(({ id, text, type }) => {
    const read = readRecord(type, text);
    return { revisionId: id, type, key: keyOf(type, read.values), ...read };
  });
  // An escape in the YAML may spell what Postgres cannot store.
  const storable = JSON.stringify(records, (_name, value: unknown) =>
    typeof value === "string" ? value.replace(/\0|\p{Surrogate}/gu, "") : value,
  );
  await insertRows(tx, "PolicyRecord", JSON.parse(storable) as object[]);
  const names = records.flatMap(({ revisionId, type, values, faults }) => {
    const { title, aliases = [] } = values as ValuesOf["term"];
    const own =
      type === "term" && faults.length === 0
        ? unique([title, ...aliases].map(nameKeyOf)).filter(Boolean)
        : [];
    return own.length > 1 ? own.map((name) => ({ revisionId, name })) : [];
  });
  await insertRows(tx, "TermName", names);
}
