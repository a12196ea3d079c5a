import type { z } from "zod";
import type { Query } from "@/lib/console/search-params";
import { qualityPath } from "@/lib/platform/links";
import type { ChangeFilter } from "@/lib/quality/changes/list-changes";
import type { ScopeInput } from "@/lib/quality/dashboard/scope";
import type { QualitySummary } from "@/lib/quality/dashboard/summarize-quality";

export interface QualityView {
  workspace: string;
  scope: ScopeInput;
  summary: QualitySummary;
}

type Narrowing = Partial<Omit<ChangeFilter, "time_zone">>;

/** The fields of a shape that the address holds. A bad value counts as none. */
export function filterOf<Shape extends Record<string, z.ZodType>>(
  shape: Shape,
  query: Query,
  timeZone: string,
): z.output<z.ZodObject<Shape>> {
  const filter = Object.fromEntries(
    Object.entries(shape).map(([name, schema]) => [name, schema.safeParse(query.get(name)).data]),
  );
  if (filter.from && filter.to && filter.from > filter.to)
    [filter.from, filter.to] = [filter.to, filter.from];
  return { ...filter, time_zone: timeZone } as unknown as z.output<z.ZodObject<Shape>>;
}

export function asParameters(filter: Narrowing): Record<string, string | undefined> {
  const set = Object.entries(filter).filter(([name, value]) => name !== "time_zone" && value !== undefined);
  return Object.fromEntries(set.map(([name, value]) => [name, String(value)]));
}

/** The list of the changes behind a figure. */
export function changesHref({ workspace, scope, summary }: QualityView, narrowing: Narrowing = {}): string {
  const { from, to } = summary.period;
  return qualityPath(workspace, "/list", asParameters({ ...scope, days: undefined, from, to, ...narrowing }));
}

/** Standings are taken over the whole organisation, whatever the page is narrowed to. */
export const everywhere: Narrowing = {
  team: undefined,
  service: undefined,
  repository: undefined,
  tool: undefined,
};
