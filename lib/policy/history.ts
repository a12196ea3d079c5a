import type { Principal } from "@/lib/access/principal";
import { visibleTo } from "@/lib/access/visibility";
import { catchUp } from "@/lib/audit/chain/seal-events";
import { signalDay } from "@/lib/audit/derived/signals";
import { db } from "@/lib/platform/db";
import { DAY_MS } from "@/lib/platform/time-zones";
import type { LiveRecord } from "./library";
import type { Values } from "./records/record-types";

export interface PastState {
  revisionId: string;
  release: number;
  at: Date;
  message: string;
  proposedBy: string;
  approvedBy: string | null;
  values: Values;
}

/** The releases that changed a record, newest first, as far as the viewer may read them. */
export async function historyOf(viewer: Principal, { documentId }: LiveRecord): Promise<PastState[]> {
  const changes = await db().proposalChange.findMany({
    where: {
      documentId,
      proposal: { state: "approved" },
      after: { ...visibleTo(viewer).revision, record: { isNot: null } },
    },
    select: { proposal: { include: { release: true } }, after: { select: { record: true } } },
    orderBy: { proposal: { release: { number: "desc" } } },
  });
  return changes.flatMap(({ proposal: { release, message, requesterName, decidedBy }, after }) =>
    release && after?.record
      ? {
          revisionId: after.record.revisionId,
          release: release.number,
          at: release.publishedAt,
          message,
          proposedBy: requesterName,
          approvedBy: decidedBy,
          values: after.record.values as Values,
        }
      : [],
  );
}

/** The answers to agents that held it, in each of the last weeks, oldest first. A week is named by its Monday. */
export async function demandFor(
  { workspace }: Principal,
  { source, version, path }: LiveRecord,
  weeks: number,
): Promise<{ week: string; answers: number }[]> {
  await catchUp(workspace.id);
  const mondays = Array.from({ length: weeks }, (_, index) =>
    signalDay("document_read", new Date(Date.now() - (weeks - 1 - index) * 7 * DAY_MS)),
  );
  const rows = await db().$queryRaw<{ week: string; answers: number }[]>`
    SELECT day::text AS week, count AS answers FROM "Signal"
    WHERE "workspaceId" = ${workspace.id} AND kind = 'document_read' AND day >= ${mondays[0]}::date
      AND facts = ${JSON.stringify({ source, version, path })}::jsonb`;
  return mondays.map((week) => rows.find((row) => row.week === week) ?? { week, answers: 0 });
}
