// What the watch list looks for in events. Only a denial names its actor.
import { sha256 } from "@/lib/platform/crypto";
import type { Tx } from "@/lib/platform/db";
import { DAY_MS } from "@/lib/platform/time-zones";
import type { DocumentAddress, EventRecord } from "../event-record";
import { argumentOf, askedSource, resultOf } from "./facets";

export interface SignalFacts {
  source_read: { source: string };
  document_read: DocumentAddress;
  retired_on_top: DocumentAddress;
  stale_on_top: DocumentAddress;
  unanswered: { query: string; source?: string };
  guessed: { query: string; source?: string };
  misled: DocumentAddress & { note?: string };
  /** `superseded`: the first is superseded by the second, and both were in one answer. */
  conflict: { documents: DocumentAddress[]; superseded: boolean; note?: string };
  denial: { actor: string; name: string; action: string; reason: string };
}

export type SignalKind = keyof SignalFacts;

export interface Signal {
  kind: SignalKind;
  key: string;
  facts: object;
  /** YYYY-MM-DD, in UTC. */
  day: string;
  count: number;
}

type Sighting = { [Kind in SignalKind]: [Kind, SignalFacts[Kind]] }[SignalKind];

const MAX_QUERY = 300;

const addressOf = ({ source, version, path }: DocumentAddress): DocumentAddress => ({
  source,
  version,
  path,
});
const tidy = (query: string): string => query.replace(/\s+/g, " ").trim().slice(0, MAX_QUERY);

function* inAnswer(event: EventRecord): Generator<Sighting> {
  const { documents = [], useful, report } = event.details ?? {};
  for (const source of new Set(documents.map((document) => document.source)))
    yield ["source_read", { source }];
  for (const document of documents) {
    yield ["document_read", addressOf(document)];
    const successor = document.superseded_by;
    if (successor) yield ["conflict", { documents: [document, successor].map(addressOf), superseded: true }];
  }
  // Lower down, a deprecated document is merely shown beside its successor.
  const [first] = documents;
  if (first?.status === "stale") yield ["stale_on_top", addressOf(first)];
  if (first?.status === "deprecated" || first?.status === "sunset")
    yield ["retired_on_top", addressOf(first)];

  const query =
    argumentOf(event, "query") ?? (event.action === "get_standard" ? argumentOf(event, "task") : undefined);
  // A filter that matches nothing says nothing of what is documented.
  const filtered = ["class", "area", "environment", "audience", "owner"].some((name) =>
    argumentOf(event, name),
  );
  if (query !== undefined && !filtered && !(useful ?? documents.length > 0))
    yield ["unanswered", { query: tidy(query), source: askedSource(event) }];
  for (const topic of report?.guessed ?? []) yield ["guessed", { query: tidy(topic) }];
  for (const document of report?.misled ?? [])
    yield ["misled", { ...addressOf(document), note: document.note }];
  for (const conflict of report?.conflicts ?? [])
    yield [
      "conflict",
      { documents: conflict.documents.map(addressOf), superseded: false, note: conflict.note },
    ];
}

function* inEvent(event: EventRecord): Generator<Sighting> {
  const { kind, outcome, surface, actor_id, actor_name, action, reason } = event;
  if (kind === "tool" && outcome === "allowed" && surface !== "console") yield* inAnswer(event);
  // A rate limit has a finding of its own.
  if (outcome === "denied" && resultOf({ ...event, team: null }) !== "limited")
    yield ["denial", { actor: actor_id, name: actor_name, action, reason: reason ?? "" }];
}

/** Documents are many, so their reads are counted by the week, on its Monday. */
export function signalDay(kind: SignalKind, time: Date): string {
  const back = kind === "document_read" ? (time.getUTCDay() + 6) % 7 : 0;
  return new Date(time.getTime() - back * DAY_MS).toISOString().slice(0, 10);
}

const keyOf = ([kind, facts]: Sighting): string => sha256(kind + JSON.stringify(facts)).slice(0, 20);

export function signalsOf(event: EventRecord): Signal[] {
  return [...inEvent(event)].map((sighting) => ({
    kind: sighting[0],
    facts: sighting[1],
    key: keyOf(sighting),
    day: signalDay(sighting[0], new Date(event.at)),
    count: event.repeats,
  }));
}

/** By these a finding leads to its events. Reads are found by their document or source. */
export function searchableSignals(event: EventRecord): string[] {
  return [...inEvent(event)].filter(([kind]) => !kind.endsWith("read")).map(keyOf);
}

export async function addSignals(tx: Tx, workspaceId: string, signals: Signal[]): Promise<void> {
  const sums = new Map<string, Signal>();
  for (const signal of signals) {
    const name = signal.day + signal.key;
    sums.set(name, { ...signal, count: signal.count + (sums.get(name)?.count ?? 0) });
  }
  // A query may have been cut in the middle of a character.
  const rows = JSON.stringify([...sums.values()], (_name, value: unknown) =>
    typeof value === "string" ? value.replace(/\p{Surrogate}/gu, "") : value,
  );
  await tx.$executeRaw`
    INSERT INTO "Signal" ("workspaceId", kind, day, key, facts, count)
    SELECT ${workspaceId}, * FROM json_to_recordset(${rows}::json) AS s(kind text, day date, key text, facts jsonb, count int)
    ON CONFLICT ("workspaceId", kind, day, key) DO UPDATE SET count = "Signal".count + excluded.count`;
}
