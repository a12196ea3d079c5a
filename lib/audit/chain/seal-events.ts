import { db, lock, Prisma, transaction, type Tx } from "@/lib/platform/db";
import { signStatement } from "@/lib/platform/signing";
import { deriveFrom } from "../derived/derive";
import { facetsOf, type PlacedEvent } from "../derived/facets";
import { BLOCK_SIZE, termsOf } from "../derived/terms";
import { type Checkpoint, digestOf, type EventRecord, hashOfEvent, type Origin } from "../event-record";
import { contentColumns, jsonRows } from "../event-sql";
import { FLOOD_SECONDS, summarizeFloods } from "../floods";
import { stampFor } from "../write-event";
import { keepLostAnchor, writeAnchor } from "./anchors";
import { type ChainEnd, headOf } from "./chain-ends";

export const BATCH_SIZE = 2000;

interface Waiting extends EventRecord {
  stamp: string | null;
  /** An earlier event has the same stamp. */
  is_copy: boolean;
}

interface Link extends ChainEnd {
  id: string;
  origin: Origin;
  digest: string;
  prev: string;
}

export const lockChain = (tx: Tx, workspaceId: string): Promise<void> => lock(tx, `chain:${workspaceId}`);

async function takeWaiting(tx: Tx, workspaceId: string): Promise<Waiting[]> {
  const taken = await tx.$queryRaw<{ id: bigint }[]>`
    DELETE FROM "UnsealedEvent" WHERE ctid = ANY(ARRAY(
      SELECT ctid FROM "UnsealedEvent" WHERE "workspaceId" = ${workspaceId} ORDER BY "eventId" LIMIT ${BATCH_SIZE}))
    RETURNING "eventId" AS id`;
  return jsonRows(
    tx,
    Prisma.sql`
      SELECT e.id::text, ${contentColumns}, e.stamp, coalesce((
        SELECT bool_or(id < e.id AND stamp = e.stamp) FROM "Event"
        WHERE "workspaceId" = e."workspaceId" AND kind = e.kind AND at = e.at), false) AS is_copy
      FROM unnest(${taken.map(({ id }) => String(id))}::bigint[]) AS taken(id),
        LATERAL (SELECT * FROM "Event" WHERE id = taken.id AND "workspaceId" || '' = ${workspaceId} LIMIT 1) AS e
      WHERE (SELECT seq FROM "EventLink" WHERE "eventId" = taken.id) IS NULL
      ORDER BY taken.id`,
  );
}

function linkUp(workspaceId: string, head: ChainEnd & { origin?: Origin }, waiting: Waiting[]): Link[] {
  let last = head;
  return waiting.map(({ id, stamp, is_copy, ...content }) => {
    const digest = digestOf(content);
    // Events from before the chain have no stamp. They can only be its very beginning.
    const isEarlier = stamp === null && (last.seq === 0 || last.origin === "earlier");
    const isOwn = !is_copy && stamp === stampFor(workspaceId, content, digest);
    const origin: Origin = isOwn ? "stamped" : isEarlier ? "earlier" : "foreign";
    const link = { id, origin, digest, prev: last.hash };
    const sealed = { ...link, seq: last.seq + 1, hash: hashOfEvent(workspaceId, { ...content, ...link }) };
    return (last = sealed);
  });
}

/** A foreign row may hold anything, and must neither count as use nor stop the sealing. */
async function findersOf(tx: Tx, workspaceId: string, waiting: Waiting[], links: Link[]): Promise<object[]> {
  const own = waiting.filter((_event, index) => links[index]?.origin !== "foreign");
  const placed = new Map<string, PlacedEvent>(
    (await deriveFrom(tx, workspaceId, own)).map((event) => [event.id, event]),
  );
  return waiting.map(({ id }) => {
    const event = placed.get(id);
    if (!event) return { sources: [], terms: [] };
    return { team: event.team, run_id: event.run_id, sources: facetsOf(event).source, terms: termsOf(event) };
  });
}

async function sealIn(tx: Tx, workspaceId: string): Promise<{ sealed: number; checkpoint?: Checkpoint }> {
  await lockChain(tx, workspaceId);
  const waiting = await takeWaiting(tx, workspaceId);
  if (waiting.length === 0) return { sealed: 0 };
  const head = await headOf(tx, workspaceId);
  await keepLostAnchor(tx, workspaceId, head);

  const links = linkUp(workspaceId, head, waiting);
  const { seq, hash } = links.at(-1) ?? head;
  const statement = { workspace: workspaceId, after: head.seq, seq, hash, at: new Date().toISOString() };
  const checkpoint = signStatement({ type: "checkpoint" as const, ...statement });
  const finders = await findersOf(tx, workspaceId, waiting, links);
  const rows = links.map((link, index) => ({
    ...link,
    ...finders[index],
    checkpoint: link.seq === seq ? checkpoint : undefined,
  }));
  await tx.$executeRaw`
    WITH added AS (
      INSERT INTO "EventLink" ("workspaceId", seq, "eventId", origin, digest, prev, hash, checkpoint, at, team, "runId", sources, terms)
      SELECT ${workspaceId}, seq, id, origin, decode(digest, 'hex'), decode(prev, 'hex'), decode(hash, 'hex'), checkpoint,
        coalesce((SELECT at FROM "Event" WHERE id = link.id), now()), team, run_id, sources,
        coalesce(link_terms(${workspaceId}, seq / ${BLOCK_SIZE}, terms), '{}')
      FROM jsonb_to_recordset(${JSON.stringify(rows)}::jsonb) AS link(seq bigint, id bigint, origin text, digest text,
        prev text, hash text, checkpoint jsonb, team text, run_id text, sources text[], terms text[])
      RETURNING seq, at)
    INSERT INTO "LinkBlock" AS b ("workspaceId", number, "firstAt", "lastAt")
    SELECT ${workspaceId}, seq / ${BLOCK_SIZE} AS number, min(at), max(at) FROM added GROUP BY number
    ON CONFLICT ("workspaceId", number) DO UPDATE
    SET "firstAt" = least(b."firstAt", excluded."firstAt"), "lastAt" = greatest(b."lastAt", excluded."lastAt")`;
  // A search looks into the index once a block, and each look would read all that is pending.
  await tx.$executeRaw`SELECT gin_clean_pending_list('"EventLink_terms_idx"')`;
  return { sealed: links.length, checkpoint };
}

/** Links one batch of waiting events, signs a checkpoint on the last, and says how many there were. */
export async function sealBatch(workspaceId: string): Promise<number> {
  const { sealed, checkpoint } = await transaction((tx) => sealIn(tx, workspaceId));
  if (checkpoint) writeAnchor(checkpoint);
  return sealed;
}

const hasWaiting = async (workspaceId: string): Promise<boolean> =>
  (await db().unsealedEvent.findFirst({ where: { workspaceId }, orderBy: { eventId: "asc" } })) !== null;

export function countUnsealed(workspaceId: string): Promise<number> {
  return db().unsealedEvent.count({ where: { workspaceId } });
}

/** So that a reader sees their own last action. A long backlog, as after an upgrade, is left to the worker. */
export async function catchUp(workspaceId: string, { floods = false } = {}): Promise<void> {
  if (floods) await summarizeFloods(0, workspaceId);
  if (await hasWaiting(workspaceId)) await sealBatch(workspaceId);
}

export async function sealEverything(workspaceId: string): Promise<void> {
  await summarizeFloods(0, workspaceId);
  while ((await sealBatch(workspaceId)) === BATCH_SIZE);
}

/** The workspaces that have something to seal. */
export async function workspacesToSeal(): Promise<string[]> {
  await summarizeFloods(FLOOD_SECONDS);
  const rows = await db().$queryRaw<{ id: string }[]>`
    SELECT w.id FROM "Workspace" w,
      LATERAL (SELECT FROM "UnsealedEvent" WHERE "workspaceId" = w.id ORDER BY "eventId" LIMIT 1) AS waiting`;
  return rows.map(({ id }) => id);
}
