import { z } from "zod";
import { db } from "@/lib/platform/db";
import type { Repository } from "@/lib/platform/generated/client";
import { invalidField, slugSchema } from "@/lib/platform/input";
import { addDays, isTimeZone, localDay, startOfDay } from "@/lib/platform/time-zones";
import { noRepository } from "../repositories/find-repository";
import { loadRules } from "../rules/load-rules";
import type { Rules } from "../rules/rules";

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
  if (repository && chosen.length === 0) throw noRepository(repository);
  const observed = Math.max(0, ...chosen.map(({ observedUntil }) => observedUntil?.getTime() ?? 0));
  const ids = chosen.map(({ id }) => id);
  const period = await periodOf(ids, new Date(observed || Date.now()), input);
  const span = {
    from: startOfDay(period.from, period.time_zone),
    to: startOfDay(addDays(period.to, 1), period.time_zone),
  };
  return { workspaceId, rules, repositories, team, service, repository, tool, period, span };
}
