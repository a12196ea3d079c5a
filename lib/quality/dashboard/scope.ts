import { z } from "zod";
import { db, Prisma } from "@/lib/platform/db";
import { AppError } from "@/lib/platform/errors";
import type { Repository } from "@/lib/platform/generated/client";
import { invalidField, slugSchema } from "@/lib/platform/input";
import { addDays, DAY_MS, isTimeZone, localDay, startOfDay } from "@/lib/platform/time-zones";
import { loadRules } from "../rules/load-rules";
import { REVERT_WINDOW_DAYS, type Rules } from "../rules/rules";
import type { Subset } from "./subsets";

export const DEFAULT_DAYS = 180;

const name = z.string().trim().toLowerCase().min(1).max(500);
const day = z.iso
  .date("Give a day such as 2026-01-31.")
  .refine((text) => text >= "1970" && text < "9999", "Give a day from 1970 on.");

export const scopeShape = {
  team: name.optional(),
  service: name.optional(),
  repository: slugSchema.optional(),
  tool: slugSchema.optional().describe("Counts only this tool's changes as AI-assisted."),
  from: day.optional().describe("The first day. Without it, `days` decides."),
  to: day.optional().describe("The last day. By default, the last on which the repositories were observed."),
  days: z.coerce
    .number()
    .int()
    .min(0)
    .max(20_000)
    .optional()
    .describe("The period's length. 0 is all of the history."),
  time_zone: z.string().max(100).refine(isTimeZone, "Give a time zone such as Europe/Paris.").default("UTC"),
};

export type ScopeInput = z.output<z.ZodObject<typeof scopeShape>>;

type Horizons = Pick<
  Repository,
  "id" | "slug" | "observedUntil" | "untracedFrom" | "untracedUntil" | "reportsFrom" | "pullsUntil"
>;

export interface Scope extends Pick<ScopeInput, "team" | "service" | "repository" | "tool"> {
  workspaceId: string;
  rules: Rules;
  /** All of the workspace's. */
  repositories: Horizons[];
  period: { from: string; to: string; time_zone: string };
  span: { from: Date; to: Date };
}

async function periodOf(ids: string[], observed: Date, input: ScopeInput): Promise<Scope["period"]> {
  const { time_zone, days = DEFAULT_DAYS } = input;
  const to = input.to ?? [localDay(observed, time_zone), input.from ?? ""].sort()[1] ?? "";
  let from = input.from ?? addDays(to, 1 - days);
  if (!input.from && days === 0) {
    const [oldest] = await db().$queryRaw<{ at: Date | null }[]>`
      SELECT min((SELECT min(at) FROM "Verdict" WHERE "repositoryId" = id)) AS at FROM unnest(${ids}::text[]) AS id`;
    from = [localDay(oldest?.at ?? observed, time_zone), to].sort()[0] ?? to;
  }
  if (from > to) throw invalidField("from", "The first day is after the last.");
  return { from, to, time_zone };
}

export async function resolveScope(workspaceId: string, input: ScopeInput): Promise<Scope> {
  const { team, service, repository, tool } = input;
  const [rules, repositories] = await Promise.all([
    loadRules(workspaceId),
    db().repository.findMany({
      where: { workspaceId },
      select: {
        ...{ id: true, slug: true, observedUntil: true, untracedFrom: true, untracedUntil: true },
        ...{ reportsFrom: true, pullsUntil: true },
      },
      orderBy: { slug: "asc" },
    }),
  ]);
  const chosen = repositories.filter(({ slug }) => !repository || slug === repository);
  if (repository && chosen.length === 0)
    throw new AppError("repository_not_found", `No repository is named ${repository}.`);
  const observed = Math.max(0, ...chosen.map(({ observedUntil }) => observedUntil?.getTime() ?? Date.now()));
  const ids = chosen.map(({ id }) => id);
  const period = await periodOf(ids, new Date(observed || Date.now()), input);
  const span = {
    from: startOfDay(period.from, period.time_zone),
    to: startOfDay(addDays(period.to, 1), period.time_zone),
  };
  return { workspaceId, rules, repositories, team, service, repository, tool, period, span };
}

/** The same period, for the whole organisation. */
export function widest(scope: Scope): Scope {
  return { ...scope, team: undefined, service: undefined, repository: undefined, tool: undefined };
}

/** Each verdict `v` in the scope, beside the times `r` up to which its repository can be judged. */
export function verdictsOf({ repositories, rules, span, team, service, repository }: Scope): Prisma.Sql {
  const before = (time: Date | null, days: number): Date | string =>
    time ? new Date(time.getTime() - days * DAY_MS) : "-infinity";
  const horizons = repositories
    .filter(({ slug }) => !repository || slug === repository)
    .map((each) => ({
      id: each.id,
      slug: each.slug,
      reverts_until: before(each.observedUntil, REVERT_WINDOW_DAYS),
      defects_until: before(each.observedUntil, rules.defect_window_days),
      pending_from: before(each.untracedFrom, rules.defect_window_days),
      pending_until: before(each.untracedUntil, 0),
      reports_from: each.reportsFrom ?? "infinity",
      pulls_until: before(each.pullsUntil, 0),
    }));
  return Prisma.sql`
    "Verdict" v JOIN json_to_recordset(${JSON.stringify(horizons)}::json) AS r(id text, slug text,
      reverts_until timestamptz, defects_until timestamptz, pending_from timestamptz, pending_until timestamptz,
      reports_from timestamptz, pulls_until timestamptz)
    ON r.id = v."repositoryId" AND v."repositoryId" = ANY(${horizons.map(({ id }) => id)}::text[])
      AND v.at >= ${span.from} AND v.at < ${span.to}
      ${team ? Prisma.sql`AND ${team} = ANY(v.teams)` : Prisma.empty}
      ${service ? Prisma.sql`AND ${service} = ANY(v.services)` : Prisma.empty}`;
}

/** With a tool, the other tools' changes are on neither side. */
export function ofTool({ tool }: Scope): Prisma.Sql {
  return tool ? Prisma.sql`(v.class <> 'ai' OR ${tool} = ANY(v.tools))` : Prisma.sql`true`;
}

export function coverageDeltaOf({ service }: Scope): Prisma.Sql {
  return service ? Prisma.sql`(v."coverageDeltas" ->> ${service})::float8` : Prisma.sql`v."coverageDelta"`;
}

const oldEnough = "v.at <= r.defects_until";
const pending = "v.at BETWEEN r.pending_from AND r.pending_until";
const traced = `${oldEnough} AND NOT ${pending}`;
const reportable = `${oldEnough} AND v.at >= r.reports_from`;

const conditions: Record<Exclude<Subset, "covered" | "uncovered">, string> = {
  defect_eligible: `${traced} AND v.defect IS NOT NULL`,
  defective: `v.defect AND ${traced}`,
  defect_young: "v.at > r.defects_until",
  defect_pending: `${pending} AND ${oldEnough}`,
  defect_unknown: `v.defect IS NULL AND ${traced}`,
  report_eligible: reportable,
  reported: `v.reported AND ${reportable}`,
  report_unknown: `${oldEnough} AND v.at < r.reports_from`,
  revert_eligible: "v.at <= r.reverts_until",
  reverted: "v.reverted AND v.at <= r.reverts_until",
  revert_young: "v.at > r.reverts_until",
  unlinked_revert: `v."unlinkedRevert"`,
  pulled: `v."mergeSeconds" IS NOT NULL`,
  unread: "v.review IN ('unreviewed', 'rushed')",
  unreviewed: "v.review = 'unreviewed'",
  rushed: "v.review = 'rushed'",
  direct: "v.review IS NULL AND v.at <= r.pulls_until",
  pull_unknown: "v.review IS NULL AND v.at > r.pulls_until",
  tested: `v."touchesTests"`,
};

/** One condition serves a figure and the list behind it, so that the two cannot disagree. */
export function conditionOf(subset: Subset, scope: Scope): Prisma.Sql {
  if (subset === "covered") return Prisma.sql`${coverageDeltaOf(scope)} IS NOT NULL`;
  if (subset === "uncovered") return Prisma.sql`${coverageDeltaOf(scope)} IS NULL`;
  return Prisma.raw(conditions[subset]);
}

export function countsOf(subsets: readonly Subset[], scope: Scope): Prisma.Sql {
  return Prisma.join(
    subsets.map(
      (subset) =>
        Prisma.sql`count(*) FILTER (WHERE ${conditionOf(subset, scope)})::int AS ${Prisma.raw(subset)}`,
    ),
  );
}
