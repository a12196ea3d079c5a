import { Prisma, type Tx } from "@/lib/platform/db";
import type { SealedEvent } from "../event-record";
import { jsonRows, linkedEvent, sealedColumns } from "../event-sql";

const PAGE = 1000;

/** A link whose event is gone comes with nulls in the event's fields. */
export const isMissing = (event: SealedEvent): boolean => (event.kind as string | null) === null;

/** The chain after one place and up to another, a page at a time. */
export async function* readChain(
  tx: Tx,
  workspaceId: string,
  { after, through = Number.MAX_SAFE_INTEGER }: { after: number; through?: number },
): AsyncGenerator<SealedEvent[]> {
  for (let last = after; ;) {
    const page = await jsonRows<SealedEvent>(
      tx,
      Prisma.sql`
        SELECT ${sealedColumns} FROM (
          SELECT * FROM "EventLink" WHERE "workspaceId" = ${workspaceId} AND seq > ${last}::bigint AND seq <= ${through}::bigint
          ORDER BY seq LIMIT ${PAGE}) AS l
        LEFT JOIN ${linkedEvent} ON true ORDER BY l.seq`,
    );
    if (page.length > 0) yield page;
    if (page.length < PAGE) return;
    last = page.at(-1)?.seq ?? through;
  }
}

/** Before every place, even one that was forged. */
export const BEFORE_ALL = Number.MIN_SAFE_INTEGER;
