import { db, type Tx } from "@/lib/platform/db";
import { isSignedStatement, ownPublicKey } from "@/lib/platform/signing";
import type { Checkpoint } from "../event-record";
import { readAnchors } from "./anchors";
import { ChainCheck } from "./chain-check";
import { baseOf } from "./chain-ends";
import type { Fault, Verdict } from "./faults";
import { BEFORE_ALL, isMissing, readChain } from "./read-chain";
import { sealEverything } from "./seal-events";

const TIME_LIMIT_MS = 12 * 3600_000;

export function signedAnchors(workspaceId: string): Checkpoint[] {
  return readAnchors(workspaceId).filter(
    (anchor) => isSignedStatement(ownPublicKey(), "checkpoint", anchor) && anchor.workspace === workspaceId,
  );
}

async function strayEvents(tx: Tx, workspaceId: string): Promise<Fault[]> {
  const strays = await tx.$queryRaw<{ id: bigint }[]>`
    SELECT id FROM (
      SELECT id FROM "Event" e WHERE "workspaceId" = ${workspaceId}
        AND NOT EXISTS (SELECT FROM "EventLink" WHERE "eventId" = e.id AND "workspaceId" = e."workspaceId")
        AND NOT EXISTS (SELECT FROM "UnsealedEvent" WHERE "eventId" = e.id AND "workspaceId" = e."workspaceId")
      OFFSET 0) AS stray
    ORDER BY id LIMIT 10`;
  return strays.map(({ id }) => ({
    kind: "inserted",
    seq: null,
    event: String(id),
    message: `Event ${id} was inserted: the chain does not hold it.`,
  }));
}

/** Reads the whole chain, as of one moment, and holds it against the checkpoints in the home and any given. */
export async function verifyChain(
  workspaceId: string,
  { checkpoints = [], signal }: { checkpoints?: Checkpoint[]; signal?: AbortSignal } = {},
): Promise<Verdict> {
  await sealEverything(workspaceId);
  // Before the snapshot, which then holds all that they speak of.
  const reached = [...signedAnchors(workspaceId), ...checkpoints];
  return db().$transaction(
    async (tx) => {
      const base = await baseOf(tx, workspaceId);
      const check = new ChainCheck({ workspace: workspaceId, publicKey: ownPublicKey(), base, reached });
      for await (const page of readChain(tx, workspaceId, { after: BEFORE_ALL })) {
        signal?.throwIfAborted();
        for (const event of page) {
          if (isMissing(event)) check.addMissing(event);
          else check.add(event);
        }
      }
      const verdict = check.finish();
      const strays = await strayEvents(tx, workspaceId);
      return {
        ...verdict,
        valid: verdict.valid && strays.length === 0,
        faults: [...verdict.faults, ...strays],
      };
    },
    { isolationLevel: "RepeatableRead", maxWait: 30_000, timeout: TIME_LIMIT_MS },
  );
}
