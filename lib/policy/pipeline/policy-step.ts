import type { Tx } from "@/lib/platform/db";
import type { PublishStep } from "@/lib/sources/publish-step";
import { askAgain } from "../attestations/ask-again";
import { announce, type PolicyEvent } from "../events/announce";
import { codeOf } from "../records/record-types";
import { checkRecords } from "./check-records";
import { changedRecords, servedVersionIds, type StoredRecord } from "./stored-records";

function eventOf(record: StoredRecord, change: "added" | "changed" | "removed"): PolicyEvent[] {
  const { type, values, revisionId } = record;
  const about = { code: codeOf(type, values), revisionId };
  if (type === "statement") return [{ ...about, type: "statement.changed", data: { change } }];
  if (type !== "assembly") return [];
  return [
    {
      ...about,
      type: change === "removed" ? "assembly.removed" : "assembly.published",
      data: { version: values.version },
    },
  ];
}

async function followRelease(tx: Tx, workspaceId: string, proposalId: string): Promise<void> {
  const changed = await changedRecords(tx, proposalId);
  if (changed.before.length + changed.after.length === 0) return;
  const served = new Set((await servedVersionIds(tx, workspaceId)).values());
  const counted = (records: StoredRecord[]): Map<string, StoredRecord> =>
    new Map(
      records.flatMap((record) =>
        served.has(record.versionId) && record.faults.length === 0
          ? [[`${record.type} ${record.key}`, record]]
          : [],
      ),
    );
  const [before, after] = [counted(changed.before), counted(changed.after)];
  for (const { type, key, values } of after.values())
    if (type === "assembly") await askAgain(tx, workspaceId, key, String(values.version));
  await announce(tx, workspaceId, [
    ...[...after].flatMap(([name, record]) => eventOf(record, before.has(name) ? "changed" : "added")),
    ...[...before].flatMap(([name, record]) => (after.has(name) ? [] : eventOf(record, "removed"))),
  ]);
}

export const policyStep: PublishStep = {
  check: checkRecords,
  changingCodes: ["invalid_records"],
  published: followRelease,
};
