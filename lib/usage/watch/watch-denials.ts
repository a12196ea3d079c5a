import { can, type Principal } from "@/lib/access/principal";
import { readSignals } from "@/lib/audit/derived/read-signals";
import type { SignalFacts } from "@/lib/audit/derived/signals";
import { PAGE_VIEW } from "@/lib/audit/event-vocabulary";
import { STRANGER_ID } from "@/lib/audit/floods";
import { trailPath } from "@/lib/platform/links";
import { plural } from "@/lib/platform/text";
import { WATCH_DAYS, type Watched, watchId } from "./watch-item";

const DENIALS_SHOWN = 200;

/** Every MCP client that signs in with OAuth starts without a key, and people follow links that are not for them. */
function routineCount({ actor, action }: SignalFacts["denial"]): number {
  return actor === STRANGER_ID ? 100 : action === PAGE_VIEW ? 10 : 0;
}

/** One finding for each actor, action and reason. A mark holds for every later denial of the same three. */
export async function watchDenials(viewer: Principal): Promise<Watched[]> {
  if (!can(viewer, "audit:read")) return [];
  const { id, slug } = viewer.workspace;
  const markable = can(viewer, "audit:manage");
  return (await readSignals(id, "denial", WATCH_DAYS, DENIALS_SHOWN)).map(
    ({ key, facts, count, lastDay }) => {
      const { actor, name, action, reason } = facts;
      const trail = trailPath(
        slug,
        can(viewer, "audit:inspect") ? { signal: key } : { actor, action, outcome: "denied" },
      );
      return {
        id: watchId("denial", key),
        kind: "denial",
        severity: "warning",
        title: `${name} was denied ${action === PAGE_VIEW ? "a page" : action}`,
        detail: `${plural(count, "time")} in ${WATCH_DAYS} days. ${reason}`,
        owner: "security",
        action: "Look at the events, and mark it expected or not",
        href: trail,
        trail,
        evidence: [{ text: `Denied ${plural(count, "time")}, last on ${lastDay}` }, { text: reason }],
        markable,
        pressing: markable && count >= routineCount(facts),
      };
    },
  );
}
