import { db, transaction } from "@/lib/platform/db";
import { ownPublicKey } from "@/lib/platform/signing";
import { scenario } from "@/lib/runtime/testing/scenario";
import { sealEverything } from "../chain/seal-events";
import { allowUpkeep } from "../event-sql";
import { exportEvents } from "../export/export-events";
import { verifyExport } from "../export/verify-export";
import { recordEvent } from "../record-event";

/** Raw SQL, as someone who owns the tables would run it. */
export function tamper(...statements) {
  return transaction(async (tx) => {
    await allowUpkeep(tx);
    for (const statement of statements) await tx.$executeRawUnsafe(statement);
  });
}

export async function note(actor, query, more = {}) {
  const details = { arguments: { query } };
  await recordEvent(await actor.caller(), {
    kind: "tool",
    action: "search_docs",
    outcome: "allowed",
    details,
    ...more,
  });
}

/** A workspace whose chain has 12 links, with a checkpoint on the 4th, the 8th and the last. `ids[n]` is the nth's event. */
export async function sealedWorkspace() {
  const workspace = await scenario();
  for (let count = (await workspace.events()).length + 1; count <= 12; count++) {
    await note(workspace.operator, `question ${count}`);
    if (count % 4 === 0) await sealEverything(workspace.workspaceId);
  }
  const links = await db().eventLink.findMany({
    where: { workspaceId: workspace.workspaceId },
    orderBy: { seq: "asc" },
  });
  return { ...workspace, ids: [null, ...links.map(({ eventId }) => String(eventId))] };
}

export const exportText = async (actor, filter = {}, format = "jsonl") =>
  (await exportEvents(await actor.caller(), filter, format)).text();

/** The header first, so that `lines[n]` is the nth event. */
export const exportLines = async (actor, filter) => (await exportText(actor, filter)).trimEnd().split("\n");

export const verifyLines = (lines, checkpoint) => verifyExport(lines, ownPublicKey(), checkpoint);
