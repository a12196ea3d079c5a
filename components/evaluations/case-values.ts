// A case as the flat fields of a form, and back.
import type { CommandInput } from "@/lib/console/action-result";
import type { CaseSpec } from "@/lib/evals/suite-format";
import { linesOf } from "../ui/format";

const lists = ["expect", "snippets", "not_above", "never"] as const;
const checkLists = ["commands", "required", "banned", "citations", "read_in_order"] as const;

export type CaseValues = Record<
  | (typeof lists | typeof checkLists)[number]
  | "name"
  | "task"
  | "version"
  | "rubric"
  | "source"
  | "asked_version",
  string
> & { groups: string[]; critical: boolean; within: number };

function mapKeys<Key extends string, Value>(
  keys: readonly Key[],
  valueOf: (key: Key) => Value,
): Record<Key, Value> {
  return Object.fromEntries(keys.map((key) => [key, valueOf(key)])) as Record<Key, Value>;
}

export function valuesOf(spec: Partial<CaseSpec>): CaseValues {
  const {
    name = "",
    task = "",
    version = "",
    groups = [],
    critical = false,
    within = 5,
    filters,
    checks,
  } = spec;
  return {
    ...{ name, task, version, groups, critical, within },
    source: filters?.source ?? "",
    asked_version: filters?.version ?? "",
    rubric: checks?.rubric ?? "",
    ...mapKeys(lists, (key) => spec[key]?.join("\n") ?? ""),
    ...mapKeys(checkLists, (key) => checks?.[key].join("\n") ?? ""),
  };
}

const given = (text: string): string | undefined => text.trim() || undefined;

/** The filters that have no field are kept as they were. */
export function inputOf(
  values: CaseValues,
  filters?: CaseSpec["filters"],
): Omit<CommandInput<"saveCase">, "suite"> {
  const { task, groups, critical, within } = values;
  return {
    ...{ task, groups, critical, within },
    name: given(values.name),
    version: given(values.version),
    filters: { ...filters, source: given(values.source), version: given(values.asked_version) },
    ...mapKeys(lists, (key) => linesOf(values[key])),
    checks: { ...mapKeys(checkLists, (key) => linesOf(values[key])), rubric: given(values.rubric) },
  };
}
