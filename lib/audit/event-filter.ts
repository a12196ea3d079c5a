import { z } from "zod";
import { can, type Principal, requirePermission } from "@/lib/access/principal";
import { invalidField } from "@/lib/platform/input";
import { isRunId } from "./derived/runs";
import { documentTerm, open, term, wordsOf } from "./derived/terms";
import {
  actorTypes,
  eventKinds,
  meterOf,
  meters,
  outcomeOfResult,
  outcomes,
  refusalOfResult,
  refusals,
  results,
  surfaces,
} from "./event-vocabulary";
import type { LinkQuery } from "./find-links";

const text = z.string().min(1).max(4000);
const MAX_WORDS = 12;

export const timeSchema = z
  .union(
    [z.iso.datetime({ offset: true }), z.iso.date()],
    "Give a date or a time, such as 2026-03-01T09:00:00Z.",
  )
  .transform((time) => new Date(time))
  .refine(
    (time) => time.getUTCFullYear() >= 2000 && time.getUTCFullYear() < 2200,
    "Give a year from 2000 to 2199.",
  );

export const eventFilterShape = {
  kind: z.enum(eventKinds).optional(),
  outcome: z.enum(outcomes).optional(),
  surface: z.enum(surfaces).optional(),
  meter: z.enum(meters).optional(),
  refusal: z.enum(refusals).optional(),
  actor_id: text.optional(),
  actor_type: z.enum(actorTypes).optional(),
  about: text.optional().describe("The id of a person or key: what they did, and what was done to them."),
  team: text.optional(),
  action: text.optional(),
  endpoint: text.optional(),
  client: text.optional(),
  source: text.optional(),
  path: text.optional().describe("A document of `source`."),
  revision: text.optional(),
  run: text.optional().describe("A run's `id`, or the one that an agent sent."),
  signal: text.optional().describe("The evidence of a finding on the watch list."),
  q: text.optional().describe("Whole words, all of which must be there."),
  from: timeSchema.optional(),
  to: timeSchema.optional().describe("Not included."),
};

export type EventFilter = z.output<z.ZodObject<typeof eventFilterShape>>;

export function isFiltered(filter: EventFilter): boolean {
  return Object.values(filter).some((value) => value !== undefined);
}

/** The surfaces and results that a filter lets through, where it narrows them. */
export function classesOf(filter: EventFilter): { surfaces?: string[]; results?: string[] } {
  const { surface, meter, outcome, refusal } = filter;
  const allows = (wanted: string | undefined, value?: string): boolean => !wanted || wanted === value;
  return {
    surfaces:
      (surface ?? meter) && surfaces.filter((each) => allows(surface, each) && allows(meter, meterOf(each))),
    results:
      (outcome ?? refusal) &&
      results.filter(
        (each) => allows(outcome, outcomeOfResult(each)) && allows(refusal, refusalOfResult[each]),
      ),
  };
}

/** A reader who may not see who asked for what cannot find it out by filtering either. */
export function toLinkQuery(principal: Principal, filter: EventFilter): LinkQuery {
  requirePermission(principal, "audit:read");
  const { kind, actor_id: actor, actor_type, team, action, endpoint, client, run, revision } = filter;
  const { about, source, path, signal, q, from, to } = filter;
  if (revision ?? signal) requirePermission(principal, "audit:inspect");
  if (path && !source) throw invalidField("source", "Give the source that the path is in.");
  if (from && to && to <= from) throw invalidField("to", "Give a time after `from`.");
  const inspects = can(principal, "audit:inspect");
  const named = (name: string, values?: string[]): string[][] =>
    values ? [values.map((value) => term(name, value))] : [];

  const exact = Object.entries({ kind, actor, actor_type, team, action, endpoint, client, revision });
  const place = source && (path ? documentTerm({ source, path }) : term("source", source));
  const words = [...new Set(wordsOf(q ?? ""))].slice(0, MAX_WORDS).map((word) => term("word", word));
  const classes = classesOf(filter);
  const terms = [
    ...exact.flatMap(([name, value]) => (value ? [[term(name, value)]] : [])),
    ...(run ? named(isRunId(run) ? "run" : "run_name", [run]) : []),
    ...named("surface", classes.surfaces),
    ...named("result", classes.results),
    ...named("signal", signal?.split(",")),
    ...(about ? [[term("actor", about), term("target", about)]] : []),
    ...(place ? [[inspects ? place : open(place)]] : []),
    ...words.map((word) => (inspects ? [open(word), word] : [open(word)])),
    // Text without a word in it matches nothing.
    ...(q && words.length === 0 ? [[]] : []),
  ];
  return { workspaceId: principal.workspace.id, terms, from, to };
}
