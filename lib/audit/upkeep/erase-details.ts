import { z } from "zod";
import { type CommandContext, defineCommand } from "@/lib/commands/define-command";
import { Prisma } from "@/lib/platform/db";
import { AppError } from "@/lib/platform/errors";
import { idSchema } from "@/lib/platform/input";
import { signStatement } from "@/lib/platform/signing";
import { lockChain } from "../chain/seal-events";
import type { PlacedEvent } from "../derived/facets";
import { signalsOf } from "../derived/signals";
import { BLOCK_SIZE, termsOf } from "../derived/terms";
import { digestOf, hasPrivateReason, type SealedEvent } from "../event-record";
import { allowUpkeep, jsonRows, linkedEvent, sealedColumns } from "../event-sql";
import { toEventId } from "../list-events";
import type { EventTarget } from "../record-event";

const input = z.strictObject({
  id: idSchema,
  reason: z.string().trim().min(1, "Say why.").max(500, "Use at most 500 characters."),
});

async function findErasable(
  { tx, workspace }: CommandContext,
  id: string,
): Promise<SealedEvent & PlacedEvent> {
  const [event] = await jsonRows<SealedEvent & PlacedEvent>(
    tx,
    Prisma.sql`SELECT ${sealedColumns}, l.team, l."runId" AS run_id FROM "EventLink" l, ${linkedEvent}
      WHERE l."eventId" = ${toEventId(id)} AND l."workspaceId" = ${workspace.id}`,
  );
  if (!event) throw new AppError("event_not_found");
  if (event.details?.erased) throw new AppError("nothing_to_change", "Its details are already erased.");
  if (digestOf(event) !== event.digest)
    throw new AppError(
      "protected_record",
      "Its details were tampered with, and erasing them would hide that.",
    );
  return event;
}

const targetOf = ({ id }: SealedEvent): EventTarget => ({ type: "event", id, name: `event ${id}` });

/** For a secret or personal data in a query. Who did what, and when, stays, and so does the details' digest. */
export const eraseDetails = defineCommand({
  name: "audit.erase",
  permission: "audit:manage",
  input,
  async hold(context, { id, reason }) {
    const event = await findErasable(context, id);
    const summary = `Erase the details of ${event.action} by ${event.actor_name}`;
    return {
      summary,
      target: targetOf(event),
      before: { details: "kept" },
      after: { details: "erased", reason },
    };
  },
  async run(context, { id, reason }) {
    const { tx, actor, workspace } = context;
    await lockChain(tx, workspace.id);
    const event = await findErasable(context, id);
    const eventId = BigInt(event.id);
    const statement = {
      workspace: workspace.id,
      event: event.id,
      by: actor.name,
      at: new Date().toISOString(),
    };
    const erased = signStatement({ type: "erasure" as const, ...statement });
    const left = { reason: hasPrivateReason(event) ? null : event.reason, details: { erased }, salt: null };

    await allowUpkeep(tx);
    await tx.event.update({ where: { id: eventId }, data: left });
    await tx.answer.deleteMany({ where: { eventId } });
    // It stays under its sources, as it does in their tallies.
    await tx.$executeRaw`
      UPDATE "EventLink" SET terms = link_terms("workspaceId", seq / ${BLOCK_SIZE},
        ${termsOf({ ...event, ...left })}::text[] || ARRAY(SELECT 'source:' || unnest(sources)))
      WHERE "eventId" = ${eventId}`;
    const quoting = signalsOf(event).filter(({ facts }) => "query" in facts || "note" in facts);
    for (const { kind, key, day, count } of quoting) {
      const where = { workspaceId: workspace.id, kind, key, day: new Date(day) };
      await tx.signal.updateMany({ where, data: { count: { decrement: count } } });
      await tx.signal.deleteMany({ where: { ...where, count: { lte: 0 } } });
    }
    return { result: { id: event.id, erased: true }, audit: { target: targetOf(event), note: reason } };
  },
});
