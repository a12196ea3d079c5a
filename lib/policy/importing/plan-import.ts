import type { Principal } from "@/lib/access/principal";
import { visibleTo } from "@/lib/access/visibility";
import type { Tx } from "@/lib/platform/db";
import { messageOf } from "@/lib/platform/errors";
import { liveRecords, servedVersionIds } from "../pipeline/stored-records";
import { comparable, keyOf, pathFor } from "../records/codes";
import { crossCheck, describeFault, type Linked } from "../records/cross-check";
import { faultsInValues, tidyValues } from "../records/field-values";
import { readRecord, writeRecord } from "../records/record-text";
import { codeOf, type RecordType, type Values } from "../records/record-types";
import type { Imported, ImportedRecord } from "./imported";

export interface PlannedRecord {
  place: string;
  type: RecordType;
  code: string;
  title: string;
  action: "add" | "change" | "keep";
  errors: string[];
}

type Planned = PlannedRecord & Linked & { path: string; content: string };
type Existing = Map<string, { path: string; text: string }>;

/** The version's own records that the importer may read, which the file may update. */
async function existingIn(tx: Tx, importer: Principal, versionId: string): Promise<Existing> {
  const documents = await tx.document.findMany({
    where: { ...visibleTo(importer).liveDocument, versionId, liveRevision: { record: { isNot: null } } },
    select: {
      path: true,
      liveRevision: { select: { text: true, record: { select: { type: true, key: true } } } },
    },
  });
  return new Map(
    documents.map(({ path, liveRevision: live }) => [
      `${live?.record?.type} ${live?.record?.key}`,
      { path, text: live?.text ?? "" },
    ]),
  );
}

function planRecord(
  { type, place, values: given, fallback = {}, status, fault }: ImportedRecord,
  existing: Existing,
): Planned {
  const key = keyOf(type, tidyValues(type, given));
  const earlier = existing.get(`${type} ${key}`);
  const before = earlier && readRecord(type, earlier.text).values;
  const merged = { ...before, ...given };
  for (const [name, value] of Object.entries(fallback)) merged[name] ||= before?.[name] ?? value;
  const values = tidyValues(type, merged);
  const errors = [
    fault ?? [],
    faultsInValues(type, values).map(({ field, message }) => `"${field}" ${message}.`),
  ].flat();
  let [content, hasNewStatus] = ["", false];
  try {
    content = writeRecord(type, values, earlier?.text, status);
    hasNewStatus = status !== undefined && content !== writeRecord(type, values, earlier?.text);
  } catch (error) {
    errors.push(`${earlier?.path}: ${messageOf(error)}`);
  }
  const action = !before
    ? "add"
    : !hasNewStatus && JSON.stringify(readRecord(type, content).values) === JSON.stringify(before)
      ? "keep"
      : "change";
  return {
    place,
    type,
    key,
    values,
    code: codeOf(type, values),
    title: String(values.title),
    action,
    errors,
    path: earlier?.path ?? pathFor(type, values),
    content,
  };
}

/** In a spreadsheet, people name another term by its title as often as by its key. */
function withKeysForTitles(records: ImportedRecord[]): ImportedRecord[] {
  const terms = records.flatMap(({ type, values }) => (type === "term" ? [tidyValues(type, values)] : []));
  const keys = new Map(
    ["title", "key"].flatMap((name) =>
      terms.map((term) => [comparable("term", String(term[name])), String(term.key)] as const),
    ),
  );
  return records.map((record) => {
    const tidied = record.type === "term" ? tidyValues("term", record.values) : {};
    const links: Values = {};
    for (const name of ["broader", "related"].filter((field) => field in record.values))
      links[name] = [tidied[name] ?? []].flat().map((item) => keys.get(comparable("term", item)) ?? item);
    return { ...record, values: { ...record.values, ...links } };
  });
}

/** What each of the file's records would do to a hosted version, and what the proposal's checks would find. */
export async function planImport(
  tx: Tx,
  importer: Principal,
  version: { id: string; sourceId: string },
  { records }: Imported,
): Promise<Planned[]> {
  const existing = await existingIn(tx, importer, version.id);
  const planned = withKeysForTitles(records).map((record) => planRecord(record, existing));
  const replaced = new Set(planned.flatMap(({ action, path }) => (action === "add" ? [] : path)));
  const versions = (await servedVersionIds(tx, importer.workspace.id)).set(version.sourceId, version.id);
  const kept = (await liveRecords(tx, [...versions.values()])).filter(
    ({ versionId, path }) => !(versionId === version.id && replaced.has(path)),
  );
  const named = planned.filter(({ code }) => code);
  for (const fault of crossCheck<Linked & Partial<Pick<Planned, "place" | "errors">>>(
    [...kept, ...named],
    named,
  ))
    fault.record.errors?.push(describeFault(fault, ({ place }) => place?.replace(/^Row/, "row") ?? null));
  return planned;
}
