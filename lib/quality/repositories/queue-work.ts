import type { Tx } from "@/lib/platform/db";
import { enqueue } from "@/lib/platform/jobs";

type Work = "import_history" | "import_pulls" | "settle_changes";

/** A long job hands its worker back after this, so that a large repository holds up nothing else. */
export const SLICE_MS = 20_000;

export const queueOf = (repositoryId: string): string => `repository:${repositoryId}`;

/** One job of a repository runs at a time, since they share its clone. */
export function queueWork(tx: Tx, name: Work, repositoryId: string, delaySeconds = 0): Promise<void> {
  const options = { queue: queueOf(repositoryId), key: `${name}:${repositoryId}`, delaySeconds };
  return enqueue(tx, name, { repositoryId }, options);
}

export async function queueImport(tx: Tx, id: string, startsOver = false): Promise<void> {
  const data = { state: "queued", requestedAt: new Date(), startsOver: startsOver || undefined };
  await tx.repository.update({ where: { id }, data });
  await queueWork(tx, "import_history", id);
}
