import { can, type Principal } from "@/lib/access/principal";
import { visibleTo } from "@/lib/access/visibility";
import { db } from "@/lib/platform/db";
import { loadLibrary } from "../library";
import type { ValuesOf } from "../records/record-types";
import { isAboutAssembly, scopeOf } from "./announce";
import type { Heard } from "./listen";

/** Those that the principal may learn of, by its scopes and by what it may read now. */
export async function eventsFor<Event extends Heard>(
  principal: Principal,
  events: Event[],
): Promise<Event[]> {
  const inScope = events.filter((event) => can(principal, scopeOf(event)));
  if (inScope.length === 0) return [];
  const readable = await db().policyRecord.findMany({
    where: {
      revisionId: { in: inScope.map(({ revisionId }) => revisionId) },
      revision: visibleTo(principal).revision,
    },
    select: { revisionId: true, values: true },
  });
  const valuesOf = new Map(readable.map(({ revisionId, values }) => [revisionId, values]));
  const library = inScope.some(isAboutAssembly) ? await loadLibrary(principal, ["statement"]) : null;
  return inScope.filter((event) => {
    const values = valuesOf.get(event.revisionId);
    return (
      values &&
      (!isAboutAssembly(event) ||
        (values as ValuesOf["assembly"]).statements.every((code) => library?.find("statement", code)))
    );
  });
}
