import { can, type Principal, requirePermission } from "@/lib/access/principal";
import { db, Prisma } from "@/lib/platform/db";
import { AppError } from "@/lib/platform/errors";
import { PAGE_SIZE } from "@/lib/platform/paging";
import { catchUp } from "./chain/seal-events";
import type { PlacedEvent } from "./derived/facets";
import { type EventFilter, toLinkQuery } from "./event-filter";
import { withoutPrivateParts } from "./event-record";
import { contentColumns, jsonRows, linkedEvent } from "./event-sql";
import { linksMatching } from "./find-links";

/** `details` is null when it would tell this reader who asked for what. */
export interface EventView extends Omit<PlacedEvent, "salt"> {
  seq: number;
}

export const toEventId = (text: string): bigint => (/^\d{1,18}$/.test(text) ? BigInt(text) : 0n);

async function viewsOf(principal: Principal, links: Prisma.Sql): Promise<EventView[]> {
  const events = await jsonRows<PlacedEvent & { seq: number }>(
    db(),
    Prisma.sql`SELECT e.id::text, l.seq, ${contentColumns}, l.team, l."runId" AS run_id FROM (${links}) AS l, ${linkedEvent}`,
  );
  return events.map((event) => {
    const { salt: _salt, ...view } = can(principal, "audit:inspect") ? event : withoutPrivateParts(event);
    return view;
  });
}

/** The place of an event in the chain or, if it has none, the place after the one before it. */
async function placeOf(workspaceId: string, id: string): Promise<number> {
  const eventId = toEventId(id);
  const link = await db().eventLink.findFirst({
    where: { workspaceId, eventId: { lte: eventId } },
    select: { seq: true, eventId: true },
    orderBy: { eventId: "desc" },
  });
  return link ? Number(link.seq) + (link.eventId === eventId ? 0 : 1) : 0;
}

/** Newest first unless asked otherwise. `cursor` and `next` are the id of the last event of a page. */
export async function listEvents(
  principal: Principal,
  filter: EventFilter,
  { cursor, oldestFirst = false }: { cursor?: string; oldestFirst?: boolean } = {},
): Promise<{ events: EventView[]; next: string | null }> {
  const query = toLinkQuery(principal, filter);
  await catchUp(query.workspaceId);
  const place = cursor ? await placeOf(query.workspaceId, cursor) : undefined;
  const links = linksMatching(
    { ...query, [oldestFirst ? "after" : "before"]: place },
    { limit: PAGE_SIZE + 1, oldestFirst },
  );
  const found = (await viewsOf(principal, links)).sort((a, b) =>
    oldestFirst ? a.seq - b.seq : b.seq - a.seq,
  );
  const events = found.slice(0, PAGE_SIZE);
  return { events, next: found.length > PAGE_SIZE ? (events.at(-1)?.id ?? null) : null };
}

export async function findEvent(principal: Principal, id: string): Promise<EventView | null> {
  requirePermission(principal, "audit:read");
  const workspaceId = principal.workspace.id;
  await catchUp(workspaceId);
  const link = Prisma.sql`SELECT * FROM "EventLink" WHERE "eventId" = ${toEventId(id)} AND "workspaceId" = ${workspaceId}`;
  return (await viewsOf(principal, link))[0] ?? null;
}

export async function getEvent(principal: Principal, id: string): Promise<EventView> {
  const event = await findEvent(principal, id);
  if (!event) throw new AppError("event_not_found");
  return event;
}
