import { lastDays, NEAR_LIMIT } from "@/lib/access/keys/key-activity";
import { type KeySummary, listKeys } from "@/lib/access/keys/list-keys";
import { can, canAny, type Principal } from "@/lib/access/principal";
import { readTallies, type TallySum } from "@/lib/audit/derived/read-tallies";
import { trailPath, workspacePath } from "@/lib/platform/links";
import { plural } from "@/lib/platform/text";
import { DAY_MS } from "@/lib/platform/time-zones";
import { figuresOf } from "../figures";
import { type Watched, watchId } from "./watch-item";

const JUMP = 3;
const USUAL_DAYS = 7;
/** In a day. Below these, a multiple means nothing. */
const LEAST = { calls: 100, denials: 10 };

type Alert = Pick<Watched, "title" | "detail" | "action"> & {
  cause: string;
  filter?: Record<string, string>;
};

function* alertsOf(
  viewer: Principal,
  key: KeySummary,
  today: TallySum[],
  before: TallySum[],
): Generator<Alert> {
  const calls = (sums: TallySum[]): TallySum[] => sums.filter(({ kind }) => kind === "tool");
  const peak = Math.max(0, ...today.map((sum) => sum.peak));
  const refused = figuresOf(viewer, today).limit_hits;
  if (key.rateLimit !== null && peak >= NEAR_LIMIT * key.rateLimit)
    yield {
      cause: "limit",
      title: refused > 0 ? "has hit its limit" : "is near its limit",
      detail: `It made ${peak} of its ${key.rateLimit} calls in one minute${refused > 0 ? `, and ${plural(refused, "call")} got no answer` : ""}.`,
      action: "Raise its limit, or slow its agent down",
    };

  const days = Math.min(USUAL_DAYS, (Date.now() - key.createdAt.getTime()) / DAY_MS - 1);
  const counts = {
    calls: [today, before].map((sums) => figuresOf(viewer, calls(sums)).calls),
    denials: [today, before].map((sums) => figuresOf(viewer, sums).denials),
  };
  for (const cause of ["calls", "denials"] as const) {
    const [now = 0, earlier = 0] = counts[cause];
    const usual = earlier / Math.max(1, days);
    // A new key has no usual volume. It should have no denials from the start.
    if (now < LEAST[cause] || now < JUMP * usual || (cause === "calls" && days < 1)) continue;
    yield {
      cause,
      title: `has a jump in ${cause}`,
      detail: `${now.toLocaleString("en")} in 24 hours, against ${Math.round(usual).toLocaleString("en")} a day before.`,
      action: "Ask its owner, and revoke it if they do not know why",
      filter: cause === "denials" ? { outcome: "denied" } : {},
    };
  }
}

/** The last 24 hours of each key that the viewer may see, against its limit and against the week before. */
export async function watchKeys(viewer: Principal): Promise<Watched[]> {
  if (!canAny(viewer, ["key:create", "key:manage"])) return [];
  const keys = (await listKeys(viewer)).filter(({ state, isOperator }) => state === "active" && !isOperator);
  if (keys.length === 0) return [];
  const { id: workspaceId, slug } = viewer.workspace;
  const today = lastDays(1);
  const spans = [today, { from: lastDays(1 + USUAL_DAYS).from, to: today.from }];
  const byKey = new Map(keys.map(({ id }): [string, TallySum[][]] => [id, [[], []]]));
  const values = can(viewer, "key:manage") ? undefined : [...byKey.keys()];
  for (const sum of await readTallies({ workspaceId, spans, dimension: "actor", values }))
    byKey.get(sum.value)?.[sum.span]?.push(sum);

  return keys.flatMap((key) => {
    const [now = [], before = []] = byKey.get(key.id) ?? [];
    return [...alertsOf(viewer, key, now, before)].map(({ cause, filter, ...alert }): Watched => {
      const trail = trailPath(slug, { actor: key.id, from: today.from.toISOString(), ...filter });
      return {
        ...alert,
        id: watchId("key", key.id, cause),
        kind: "key",
        severity: "warning",
        title: `The key “${key.name}” ${alert.title}`,
        owner: key.owner ?? key.team ?? "admins",
        href: workspacePath(slug, `/keys?key=${key.id}`),
        evidence: [{ text: alert.detail }],
        trail: can(viewer, "audit:read") ? trail : undefined,
        markable: can(viewer, "key:manage"),
        pressing: true,
        markDays: USUAL_DAYS,
      };
    });
  });
}
