import { catchUp } from "@/lib/audit/chain/seal-events";
import { endOfQuarter, floorToQuarter, type Span } from "@/lib/audit/derived/cells";
import { readTallies } from "@/lib/audit/derived/read-tallies";
import { term } from "@/lib/audit/derived/terms";
import { linkedEvent } from "@/lib/audit/event-sql";
import { linksMatching } from "@/lib/audit/find-links";
import { db } from "@/lib/platform/db";
import { daysFromNow } from "../end-time";
import { can, type Principal } from "../principal";
import type { KeySummary } from "./list-keys";

export const ACTIVITY_DAYS = 30;
/** The share of its limit from which a key is near it. */
export const NEAR_LIMIT = 0.8;
const DENIALS_SHOWN = 5;

/** Over the last 24 hours. */
export interface LimitUse {
  /** The most tool calls that were let through in one of the limit's minutes. */
  peak: number;
  /** The calls that the limit refused. */
  limited: number;
}

export interface KeyActivity extends LimitUse {
  calls: number;
  denials: number;
  /** Newest first. */
  latestDenials: { at: Date; action: string; reason: string | null }[];
}

export function lastDays(days: number): Span {
  return { from: floorToQuarter(daysFromNow(-days)), to: endOfQuarter(new Date()) };
}

export async function limitUseOf(workspaceId: string, keyIds: string[]): Promise<(id: string) => LimitUse> {
  await catchUp(workspaceId, { floods: true });
  const query = { workspaceId, spans: [lastDays(1)], dimension: "actor" as const, kinds: ["tool"] };
  const uses = new Map(keyIds.map((id) => [id, { peak: 0, limited: 0 }]));
  for (const { value, result, peak, calls } of await readTallies(query)) {
    const use = uses.get(value);
    if (!use) continue;
    use.peak = Math.max(use.peak, peak);
    use.limited += result === "limited" ? calls : 0;
  }
  return (id) => uses.get(id) ?? { peak: 0, limited: 0 };
}

/** A key's calls and denials in this workspace's trail. */
export async function keyActivity(principal: Principal, key: KeySummary): Promise<KeyActivity> {
  const workspaceId = principal.workspace.id;
  const use = (await limitUseOf(workspaceId, [key.id]))(key.id);
  const span = lastDays(ACTIVITY_DAYS);
  const sums = await readTallies({ workspaceId, spans: [span], dimension: "actor", values: [key.id] });
  // What was forbidden answered as missing, and the key's owner must not learn the difference here.
  const denied = ["denied", "limited", ...(can(principal, "audit:read") ? ["concealed"] : [])];
  const terms = [[term("actor", key.id)], denied.map((result) => term("result", result))];
  const links = linksMatching({ workspaceId, terms, from: span.from }, { limit: DENIALS_SHOWN });
  const count = (rows: typeof sums): number => rows.reduce((sum, { calls }) => sum + calls, 0);
  return {
    ...use,
    calls: count(sums.filter(({ kind }) => kind === "tool" || kind === "command")),
    denials: count(sums.filter(({ result }) => denied.includes(result))),
    latestDenials: await db().$queryRaw`
      SELECT e.at, e.action, e.reason FROM (${links}) AS l, ${linkedEvent} ORDER BY l.seq DESC`,
  };
}
