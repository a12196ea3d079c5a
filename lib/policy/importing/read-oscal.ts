// NIST's OSCAL catalog model, in JSON.
import { z } from "zod";
import { Unreadable } from "@/lib/ingest/formats/unreadable";
import { plural, slugify } from "@/lib/platform/text";
import type { Imported, ImportedRecord } from "./imported";

const text = z.string();
const props = z.array(z.object({ name: text, value: text, class: text.optional() })).default([]);
const params = z
  .array(
    z.object({
      id: text,
      label: text.optional(),
      values: z.array(text).optional(),
      select: z.object({ "how-many": text.optional(), choice: z.array(text).default([]) }).optional(),
    }),
  )
  .default([]);

const partSchema = z.object({
  name: text,
  prose: text.default(""),
  props,
  get parts() {
    return z.array(partSchema).optional();
  },
});
const controlSchema = z.object({
  id: text,
  title: text,
  props,
  params,
  parts: z.array(partSchema).default([]),
  get controls() {
    return z.array(controlSchema).optional();
  },
});
const groupSchema = z.object({
  title: text,
  params,
  controls: z.array(controlSchema).default([]),
  get groups() {
    return z.array(groupSchema).optional();
  },
});
const catalogSchema = z.object({
  metadata: z.object({ title: text, version: text.default("") }),
  params,
  groups: z.array(groupSchema).default([]),
  controls: z.array(controlSchema).default([]),
});

type Part = z.output<typeof partSchema>;
type Control = z.output<typeof controlSchema>;
type Group = z.output<typeof groupSchema>;
type Parameters = Map<string, z.output<typeof params>[number]>;

/** Of a control's several labels, the one without a class is the one that people use. */
const labelOf = (own: z.output<typeof props>): string | undefined => {
  const labels = own.filter(({ name }) => name === "label");
  return (labels.find((label) => !label.class) ?? labels[0])?.value;
};

const codeOf = (control: Control): string => {
  const label = labelOf(control.props)?.replace(/\s+/g, "");
  return label && /^\w[\w.()-]*$/.test(label) ? label : control.id;
};

/** A choice may hold a parameter itself. The space that often follows one is dropped before punctuation. */
function filled(prose: string, parameters: Parameters, within: string[] = []): string {
  return prose.replace(
    /\{\{\s*insert:\s*param,\s*([^\s}]+)\s*\}\}(?: +(?=[.,;:)]))?/g,
    (_insert, id: string) => {
      const parameter = within.includes(id) ? undefined : parameters.get(id);
      if (!parameter)
        throw new Unreadable(`The parameter "${id}" is used, but is not defined or holds itself.`);
      const fill = (inner: string): string => filled(inner, parameters, [...within, id]).trim();
      if (parameter.values?.length) return parameter.values.map(fill).join(", ");
      if (!parameter.select) return `[Assignment: ${fill(parameter.label ?? id)}]`;
      const { choice, "how-many": howMany } = parameter.select;
      return `[Selection${howMany === "one-or-more" ? " (one or more)" : ""}: ${choice.map(fill).join("; ")}]`;
    },
  );
}

function render(part: Part, parameters: Parameters, depth = -1): string {
  // A link to an anchor of the catalog leads nowhere outside it.
  const prose = filled(part.prose, parameters)
    .replace(/\[([^[\]]+)\]\(#[^)]*\)/g, "$1")
    .trim();
  const items = (part.parts ?? []).map((item) => render(item, parameters, depth + 1)).join("\n");
  if (depth < 0) return [prose, items].filter(Boolean).join("\n\n");
  // In brackets, "1." does not start a list of its own.
  const label = labelOf(part.props)?.replace(/^(\d+)\.$/, "($1)");
  const indent = "  ".repeat(depth);
  return [`${indent}- ${[label, prose.replace(/\n+/g, `\n${indent}  `)].filter(Boolean).join(" ")}`, items]
    .filter(Boolean)
    .join("\n");
}

const allGroups = (groups: Group[]): Group[] =>
  groups.flatMap((group) => [group, ...allGroups(group.groups ?? [])]);

function* allControls(
  controls: Control[],
  family: string,
  parent?: Control,
): Generator<{ control: Control; family: string; parent?: Control }> {
  for (const control of controls) {
    yield { control, family, parent };
    yield* allControls(control.controls ?? [], family, isWithdrawn(control) ? undefined : control);
  }
}

const isWithdrawn = (control: Control): boolean =>
  control.props.some(({ name, value }) => name === "status" && value.toLowerCase() === "withdrawn");

export function readOscal(json: unknown, framework?: string): Imported {
  const { catalog: given, profile } = (json ?? {}) as Record<string, unknown>;
  if (!given)
    throw new Unreadable(
      profile
        ? "It is an OSCAL profile. Import its resolved catalog."
        : 'It is not an OSCAL catalog: it has no "catalog".',
    );
  const parsed = catalogSchema.safeParse(given);
  if (!parsed.success)
    throw new Unreadable(
      `catalog.${parsed.error.issues[0]?.path.join(".")}: ${parsed.error.issues[0]?.message}.`,
    );
  const catalog = parsed.data;
  const groups = allGroups(catalog.groups);
  const all = [
    ...allControls(catalog.controls, ""),
    ...groups.flatMap((group) => [...allControls(group.controls, group.title)]),
  ];
  const parameters: Parameters = new Map(
    [catalog, ...groups, ...all.map(({ control }) => control)].flatMap((owner) =>
      owner.params.map((each) => [each.id, each] as const),
    ),
  );
  const kept = all.filter(({ control }) => !isWithdrawn(control));

  const { title, version } = catalog.metadata;
  const code = framework ?? (slugify(title).replace(/^(.{1,40})(-.*|$)/, "$1") || "framework");
  const controls = kept.map(({ control, family, parent }): ImportedRecord => {
    const section = (name: string): string =>
      control.parts
        .filter((part) => part.name === name)
        .map((part) => render(part, parameters))
        .join("\n\n");
    const values = {
      code: codeOf(control),
      title: control.title,
      requirement: section("statement"),
      guidance: section("guidance"),
    };
    return {
      type: "control",
      place: `Control ${control.id}`,
      values: { ...values, framework: code, family, enhances: parent ? codeOf(parent) : "" },
    };
  });
  const enhancements = kept.filter(({ parent }) => parent).length;
  return {
    records: [{ type: "framework", place: "The catalog", values: { code, title, version } }, ...controls],
    counts: {
      groups: groups.length,
      controls: kept.length - enhancements,
      enhancements,
      parameters: parameters.size,
    },
    warnings:
      kept.length < all.length ? [`Left out: ${plural(all.length - kept.length, "withdrawn control")}.`] : [],
  };
}
