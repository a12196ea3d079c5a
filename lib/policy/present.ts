// Records as agents get them.
import { z } from "zod";
import { documentPath, statementPath } from "@/lib/platform/links";
import { settings } from "@/lib/platform/settings";
import { lifecycleStatuses } from "@/lib/sources/lifecycle/deprecation";
import type { Library, LiveRecord } from "./library";

const text = z.string();
const texts = z.array(text);

const originSchema = z.object({
  status: z.enum(lifecycleStatuses),
  source: text,
  path: text,
  release: z.number(),
  url: text,
});

function originOf(library: Library, record: LiveRecord): z.output<typeof originSchema> {
  const { source, version, path, release, standing } = record;
  const { slug } = library.principal.workspace;
  const page =
    record.type === "statement" && "code" in record.values
      ? statementPath(slug, record.values.code)
      : documentPath(slug, source, version, path);
  return { status: standing.status, source, path, release, url: settings().url + page };
}

export const briefStatementSchema = z.object({
  code: text,
  title: text,
  rule: text,
  domain: text,
  enforcement: text,
  actors: texts.describe("Empty: everyone."),
  maturity: text,
  status: originSchema.shape.status,
  url: text,
});

export const statementSchema = briefStatementSchema.extend({
  reason: text,
  example: text,
  check: text.describe("A command that checks it."),
  required_actions: texts,
  approver: text,
  escalation: text,
  controls: z.array(z.object({ framework: text, code: text, title: text })),
  owner: text,
  reviewed: text.nullable(),
  ...originSchema.shape,
});
export type StatementJson = z.output<typeof statementSchema>;

/** The library needs its controls for those to be named. */
export function presentStatement(library: Library, record: LiveRecord<"statement">): StatementJson {
  const controls = library.findEach("control", record.values.controls).map(({ values }) => values);
  return statementSchema.parse({
    ...record.values,
    ...originOf(library, record),
    controls,
    owner: record.owner,
    reviewed: record.standing.reviewed,
  });
}

export const presentBriefly = (
  library: Library,
  record: LiveRecord<"statement">,
): z.output<typeof briefStatementSchema> =>
  briefStatementSchema.parse({ ...record.values, ...originOf(library, record) });

export const termSchema = z.object({
  key: text,
  title: text,
  definition: text,
  type: text,
  aliases: texts,
  broader: texts,
  narrower: texts,
  related: texts,
  statements: texts,
  translations: texts,
  uri: text,
  ...originSchema.shape,
});
export type TermJson = z.output<typeof termSchema>;

/** With each relation at both of its ends. */
export function presentTerms(library: Library): Map<LiveRecord<"term">, TermJson> {
  const keysOf = (keys: string[]): string[] => library.findEach("term", keys).map(({ values }) => values.key);
  const terms = new Map(
    library.all("term").map((record): [LiveRecord<"term">, TermJson] => {
      const { broader, related, statements } = record.values;
      const links = { broader: keysOf(broader), related: keysOf(related), narrower: [] };
      const codes = library.findEach("statement", statements).map(({ values }) => values.code);
      return [
        record,
        termSchema.parse({ ...record.values, ...links, statements: codes, ...originOf(library, record) }),
      ];
    }),
  );
  const byKey = new Map([...terms.values()].map((term) => [term.key, term]));
  for (const { key, broader, related } of terms.values()) {
    for (const other of broader) byKey.get(other)?.narrower.push(key);
    for (const other of related)
      if (!byKey.get(other)?.related.includes(key)) byKey.get(other)?.related.push(key);
  }
  return terms;
}

export const controlSchema = z.object({
  framework: text,
  code: text,
  title: text,
  family: text,
  enhances: text,
  requirement: text,
  statements: texts.describe("The codes of those in force that map to it. Empty: a gap."),
  ...originSchema.shape,
});

/** The statements in force that map to each control. */
export function coverageOf(library: Library): (control: LiveRecord<"control">) => LiveRecord<"statement">[] {
  const mapped = new Map<LiveRecord, LiveRecord<"statement">[]>();
  for (const statement of library.inForce("statement"))
    for (const control of library.findEach("control", statement.values.controls))
      mapped.set(control, [...(mapped.get(control) ?? []), statement]);
  return (control) => mapped.get(control) ?? [];
}

export function presentControl(
  library: Library,
  record: LiveRecord<"control">,
  statements: LiveRecord<"statement">[],
): z.output<typeof controlSchema> {
  return controlSchema.parse({
    ...record.values,
    ...originOf(library, record),
    statements: statements.map(({ values }) => values.code),
  });
}
