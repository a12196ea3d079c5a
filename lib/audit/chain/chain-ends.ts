import { Prisma, type Tx } from "@/lib/platform/db";
import { NO_HASH, type Origin } from "../event-record";
import { jsonRows } from "../event-sql";

export interface ChainEnd {
  seq: number;
  hash: string;
}

/** Says that every link up to this one was pruned on purpose. */
export interface Base extends ChainEnd {
  type: "base";
  workspace: string;
  at: string;
}

export const GENESIS: ChainEnd = { seq: 0, hash: NO_HASH };

/** As stored. Whoever relies on it checks its signature. */
export async function baseOf(tx: Tx, workspaceId: string): Promise<Base | null> {
  const chain = await tx.chain.findUnique({ where: { workspaceId }, select: { base: true } });
  return (chain?.base as Base | null) ?? null;
}

export async function headOf(tx: Tx, workspaceId: string): Promise<ChainEnd & { origin?: Origin }> {
  const [head] = await jsonRows<ChainEnd>(
    tx,
    Prisma.sql`SELECT seq, encode(hash, 'hex') AS hash, origin FROM "EventLink" WHERE "workspaceId" = ${workspaceId}
      ORDER BY seq DESC LIMIT 1`,
  );
  return head ?? (await baseOf(tx, workspaceId)) ?? GENESIS;
}
