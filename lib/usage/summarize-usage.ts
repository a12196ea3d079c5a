import { z } from "zod";
import { type Principal, requirePermission } from "@/lib/access/principal";
import { catchUp } from "@/lib/audit/chain/seal-events";
import { actorNamer } from "@/lib/audit/derived/actors";
import type { Span } from "@/lib/audit/derived/cells";
import type { Dimension } from "@/lib/audit/derived/facets";
import {
  NO_PERCENTILES,
  type Percentiles,
  readPercentiles,
  readTallies,
  readValueCounts,
  type TallyQuery,
  type TallySum,
} from "@/lib/audit/derived/read-tallies";
import { type Meter, meterOf, meters, surfaces } from "@/lib/audit/event-vocabulary";
import { db } from "@/lib/platform/db";
import { sourcesFor } from "@/lib/sources/find-source";
import { type Figures, figuresOf } from "./figures";
import { daySchema, type Period, periodOf, timeZoneSchema } from "./periods";
import { dimensionOf, type Grouping, groupings } from "./groupings";

const WHOLE_DAYS = "Give a whole number from 1 to 366.";

export const usageShape = {
  days: z.coerce.number(WHOLE_DAYS).int(WHOLE_DAYS).min(1, WHOLE_DAYS).max(366, WHOLE_DAYS).default(30),
  until: daySchema.optional().describe("The last day. Default: today."),
  time_zone: timeZoneSchema,
  meter: z.enum(meters).optional(),
  by: z.enum(groupings).default("key"),
  only: z
    .string()
    .min(1)
    .max(200)
    .optional()
    .describe("One `id` of that grouping, to which everything is narrowed."),
  limit: z.coerce.number().int().min(1).max(1000).default(20).describe("How many groups, the busiest first."),
};

export type UsageRequest = z.output<z.ZodObject<typeof usageShape>>;

export interface Measured extends Figures {
  /** In milliseconds, of the answered calls. */
  latency: Percentiles;
}

export interface UsageGroup extends Measured {
  id: string;
  name: string;
  previous_calls: number;
}

export interface UsageSummary extends Span {
  time_zone: string;
  total: Measured;
  meters: Record<Meter, Figures>;
  previous: Span & Measured;
  step: Period["step"];
  bars: (Span & Measured & { meters: Record<Meter, Figures> })[];
  by: Grouping;
  groups: UsageGroup[];
  /** There are more groups than `limit`. */
  more: boolean;
}

type Scope = Omit<TallyQuery, "spans">;
const [CURRENT, PREVIOUS] = [0, 1];

export function byMeter(viewer: Principal, sums: TallySum[]): Record<Meter, Figures> {
  const of = (meter: Meter): Figures =>
    figuresOf(
      viewer,
      sums.filter(({ surface }) => meterOf(surface) === meter),
    );
  return { mcp: of("mcp"), rest: of("rest"), console: of("console") };
}

/** Reads once, and then gives the figures of any span and value. */
async function measure(
  viewer: Principal,
  query: TallyQuery,
  timed = query.spans,
): Promise<(span: number, value?: string) => Measured & { sums: TallySum[] }> {
  const [sums, percentiles] = await Promise.all([
    readTallies(query),
    readPercentiles({ ...query, spans: timed }),
  ]);
  return (span, value) => {
    const isIt = (row: { span: number; value: string }): boolean =>
      row.span === span && row.value === (value ?? row.value);
    const { p50, p95, p99 } = percentiles.find(isIt) ?? NO_PERCENTILES;
    const own = sums.filter(isIt);
    return { ...figuresOf(viewer, own), latency: { p50, p95, p99 }, sums: own };
  };
}

const withoutSums = ({ sums: _sums, ...measured }: Measured & { sums: TallySum[] }): Measured => measured;

async function busiestGroups(
  viewer: Principal,
  scope: Scope,
  { current, previous }: Period,
  limit: number,
): Promise<Pick<UsageSummary, "groups" | "more">> {
  const busiest = await readValueCounts({ ...scope, spans: [current] }, { by: "calls", limit: limit + 1 });
  const values = busiest.slice(0, limit).map(({ value }) => value);
  const measured = await measure(viewer, { ...scope, values, spans: [current, previous] }, [current]);
  const nameOf = scope.dimension === "actor" ? await actorNamer(scope.workspaceId, values) : String;
  const groups = values.map((id) => ({
    id,
    name: nameOf(id),
    ...withoutSums(measured(CURRENT, id)),
    previous_calls: measured(PREVIOUS, id).calls,
  }));
  return { groups, more: busiest.length > limit };
}

/** A source that the viewer may not know of has no figures, exactly as one that does not exist. */
async function valuesFor(
  viewer: Principal,
  dimension: Dimension,
  only?: string,
): Promise<string[] | undefined> {
  if (dimension !== "source") return only === undefined ? undefined : [only];
  const known = await db().source.findMany({
    where: { AND: [sourcesFor(viewer), { slug: only }] },
    select: { slug: true },
  });
  return known.map(({ slug }) => slug);
}

/** Tool calls, from the tallies of their events. */
export async function summarizeUsage(viewer: Principal, request: UsageRequest): Promise<UsageSummary> {
  requirePermission(viewer, "usage:read");
  const { days, until, time_zone, meter, by, only, limit } = request;
  const workspaceId = viewer.workspace.id;
  await catchUp(workspaceId, { floods: true });
  const period = periodOf(days, until, time_zone);
  const all = {
    workspaceId,
    kinds: ["tool"],
    surfaces: meter && surfaces.filter((each) => meterOf(each) === meter),
  };
  const grouped = {
    ...all,
    dimension: dimensionOf[by],
    values: await valuesFor(viewer, dimensionOf[by], only),
  };
  const { current, previous, step, bars } = period;

  const [measured, groups] = await Promise.all([
    measure(viewer, { ...(only === undefined ? all : grouped), spans: [current, previous, ...bars] }),
    busiestGroups(viewer, grouped, period, limit),
  ]);
  return {
    ...current,
    time_zone,
    total: withoutSums(measured(CURRENT)),
    meters: byMeter(viewer, measured(CURRENT).sums),
    previous: { ...previous, ...withoutSums(measured(PREVIOUS)) },
    step,
    bars: bars.map((bar, index) => {
      const { sums, ...figures } = measured(PREVIOUS + 1 + index);
      return { ...bar, ...figures, meters: byMeter(viewer, sums) };
    }),
    by,
    ...groups,
  };
}

export async function weekFigures(viewer: Principal, timeZone: string): Promise<Figures> {
  requirePermission(viewer, "usage:read");
  const workspaceId = viewer.workspace.id;
  await catchUp(workspaceId, { floods: true });
  const spans = [periodOf(7, undefined, timeZone).current];
  return figuresOf(viewer, await readTallies({ workspaceId, spans, kinds: ["tool"] }));
}
