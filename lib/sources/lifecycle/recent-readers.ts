import { daysFromNow } from "@/lib/access/end-time";
import { type Principal, requirePermission } from "@/lib/access/principal";
import { catchUp } from "@/lib/audit/chain/seal-events";
import { documentTerm, term } from "@/lib/audit/derived/terms";
import { linkedEvent } from "@/lib/audit/event-sql";
import { linksMatching } from "@/lib/audit/find-links";
import { db } from "@/lib/platform/db";
import { AppError } from "@/lib/platform/errors";
import { findSource, manages } from "../find-source";
import { addressOf, findSubject, type SubjectAddress } from "./find-subject";

export const READER_DAYS = 30;
const READERS_SHOWN = 50;

export interface Reader {
  name: string;
  calls: number;
  lastAt: Date;
}

/**
 * Who would be affected by a deprecation, busiest first. It says who was served, never what they asked. So it
 * leaves out searches that found nothing of use: the watch list shows their words to the same people.
 */
export async function listRecentReaders(
  principal: Principal,
  address: { source: string } & SubjectAddress,
): Promise<Reader[]> {
  requirePermission(principal, "source:manage");
  const source = await findSource(db(), principal, address.source);
  if (!manages(principal, source))
    throw new AppError("missing_permission", `Only those who manage ${source.slug} see its readers.`);
  const subject = { source: source.slug, ...addressOf(await findSubject(db(), principal, source, address)) };
  const workspaceId = principal.workspace.id;
  await catchUp(workspaceId);
  const { path } = subject;
  const links = linksMatching({
    workspaceId,
    from: daysFromNow(-READER_DAYS),
    terms: [
      [term("kind", "tool")],
      [path ? documentTerm({ ...subject, path }) : term("source", source.slug)],
    ],
  });
  return db().$queryRaw<Reader[]>`
    SELECT max(e."actorName") AS name, count(*)::int AS calls, max(e.at) AS "lastAt"
    FROM (${links}) AS l, ${linkedEvent} WHERE e.details->'documents' @> ${JSON.stringify([subject])}::jsonb
      AND e.details->>'useful' IS DISTINCT FROM 'false'
    GROUP BY e."actorId" ORDER BY calls DESC, name LIMIT ${READERS_SHOWN}`;
}
