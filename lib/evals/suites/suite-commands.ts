import { z } from "zod";
import { type CommandAudit, type CommandContext, defineCommand } from "@/lib/commands/define-command";
import { canonicalJson } from "@/lib/platform/crypto";
import { lock, toJson } from "@/lib/platform/db";
import { AppError } from "@/lib/platform/errors";
import { invalidField, slugSchema } from "@/lib/platform/input";
import { queueRecheck } from "@/lib/sources/proposals/recheck-pending";
import { caseFilterFor, type StoredCase } from "../case-access";
import {
  caseSchema,
  type CaseSpec,
  casesSchema,
  defaultSettings,
  MAX_CASES,
  nameOf,
  suiteSettings,
} from "../suite-format";
import { authoredBy, loadSuites, type LoadedSuite, suiteTarget } from "./find-suite";

type Settings = typeof defaultSettings;

interface Opened {
  name: string;
  suite: LoadedSuite | undefined;
  settings: Settings;
  own: StoredCase[];
  /** The actor may not see these, so nothing that they do changes them. */
  hidden: StoredCase[];
}

async function open({ tx, actor, workspace }: CommandContext, name: string): Promise<Opened> {
  await lock(tx, `suite:${workspace.id}:${name}`);
  const [suite] = await loadSuites(tx, workspace.id, { name });
  const cases = suite?.cases ?? [];
  const isVisible = await caseFilterFor(tx, actor, cases);
  const settings = suite
    ? { description: suite.description, every_hours: suite.everyHours, gate: suite.gate }
    : defaultSettings;
  return {
    name,
    suite,
    settings,
    own: cases.filter(isVisible),
    hidden: cases.filter((each) => !isVisible(each)),
  };
}

function requireAllVisible({ hidden }: Opened, action: string): void {
  if (hidden.length > 0)
    throw new AppError(
      "missing_permission",
      `Only someone who may read what all its cases name can ${action}.`,
    );
}

/** Counts alone: a case's name and text may be restricted, and the trail has other readers. */
const describe = (settings: Settings, cases: StoredCase[]): object => ({
  ...settings,
  cases: cases.length,
  critical_cases: cases.filter(({ spec }) => spec.critical).length,
  leak_cases: cases.filter(({ spec }) => spec.never.length > 0).length,
});

const fingerprint = (spec: CaseSpec): string =>
  canonicalJson(toJson({ ...spec, groups: spec.groups.toSorted() }));

async function store(
  context: CommandContext,
  opened: Opened,
  settings: Settings,
  specs: CaseSpec[],
): Promise<{ audit: CommandAudit; warnings: string[] }> {
  const { tx, actor, workspace } = context;
  const { name, own, hidden } = opened;
  const taken = specs.find((spec) => hidden.some((other) => other.spec.name === spec.name));
  if (taken)
    throw new AppError("already_exists", `The name "${taken.name}" is taken. Give the case another.`);
  if (specs.length + hidden.length > MAX_CASES)
    throw invalidField("cases", `A suite has at most ${MAX_CASES} cases.`);
  if (opened.settings.gate && !settings.gate) requireAllVisible(opened, "take it off the gate");

  // An unchanged case keeps its author, whose access it was checked against.
  const unchanged = new Map(own.map((each) => [fingerprint(each.spec), each]));
  const { cases: written, warnings } = await authoredBy(
    tx,
    actor,
    specs.filter((spec) => !unchanged.has(fingerprint(spec))),
  );
  const cases = [
    ...specs.flatMap((spec) => unchanged.get(fingerprint(spec)) ?? written.splice(0, 1)),
    ...hidden,
  ];
  const columns = {
    description: settings.description,
    everyHours: settings.every_hours,
    gate: settings.gate,
  };
  const key = { workspaceId: workspace.id, name };
  const { id: suiteId } = await tx.evalSuite.upsert({
    where: { workspaceId_name: key },
    create: { ...key, ...columns },
    update: columns,
  });
  await tx.evalCase.deleteMany({ where: { suiteId } });
  await tx.evalCase.createMany({
    data: cases.map((each, ordinal) => ({
      ...each,
      suiteId,
      ordinal,
      name: each.spec.name,
      spec: toJson(each.spec),
    })),
  });
  await queueRecheck(tx, workspace.id);
  const before = opened.suite && describe(opened.settings, opened.suite.cases);
  return { audit: { target: suiteTarget(name), before, after: describe(settings, cases) }, warnings };
}

export const saveSuite = defineCommand({
  name: "suite.save",
  permission: "eval:manage",
  input: z.strictObject({
    suite: slugSchema,
    ...z.object(suiteSettings).partial().shape,
    cases: casesSchema.optional().describe("Replaces all that the caller may see."),
    create: z.boolean().default(false).describe("Refuse if the suite exists."),
  }),
  async run(context, { suite: name, cases, create, ...given }) {
    const opened = await open(context, name);
    if (create && opened.suite) {
      const message = `A suite named "${name}" already exists.`;
      throw new AppError("already_exists", message, { fields: { suite: message } });
    }
    const { description, every_hours, gate } = opened.settings;
    const settings = {
      description: given.description ?? description,
      every_hours: given.every_hours ?? every_hours,
      gate: given.gate ?? gate,
    };
    const specs = cases ?? opened.own.map(({ spec }) => spec);
    const { audit, warnings } = await store(context, opened, settings, specs);
    return { result: { suite: name, cases: specs.length, warnings }, audit };
  },
});

export const saveCase = defineCommand({
  name: "suite.save_case",
  permission: "eval:manage",
  input: z.strictObject({
    suite: slugSchema.describe("It is created if missing."),
    replaces: slugSchema.optional().describe("The name of the case that this one is an edit of."),
    ...caseSchema.shape,
  }),
  async run(context, { suite, replaces, ...given }) {
    const opened = await open(context, suite);
    const spec = { ...given, name: nameOf(given) };
    const specs = opened.own.map((each) => each.spec);
    const place = replaces ? specs.findIndex(({ name }) => name === replaces) : specs.length;
    if (place < 0) throw new AppError("case_not_found");
    if (spec.name !== replaces && specs.some(({ name }) => name === spec.name)) {
      const message = `${suite} already has a case named "${spec.name}".`;
      throw new AppError("already_exists", message, { fields: { name: message } });
    }
    const { audit, warnings } = await store(
      context,
      opened,
      opened.settings,
      specs.toSpliced(place, 1, spec),
    );
    return { result: { suite, case: spec.name, warnings }, audit };
  },
});

export const deleteCase = defineCommand({
  name: "suite.delete_case",
  permission: "eval:manage",
  input: z.strictObject({ suite: slugSchema, case: slugSchema }),
  async run(context, input) {
    const opened = await open(context, input.suite);
    const specs = opened.own.flatMap(({ spec }) => (spec.name === input.case ? [] : spec));
    if (specs.length === opened.own.length) throw new AppError("case_not_found");
    const { audit } = await store(context, opened, opened.settings, specs);
    return { result: { ...input, deleted: true }, audit };
  },
});

export const deleteSuite = defineCommand({
  name: "suite.delete",
  permission: "eval:manage",
  input: z.strictObject({ suite: slugSchema }),
  async run(context, { suite: name }) {
    const { tx, workspace } = context;
    const opened = await open(context, name);
    if (!opened.suite) throw new AppError("suite_not_found", `No suite is named "${name}".`);
    requireAllVisible(opened, "delete it");
    await tx.evalSuite.delete({ where: { id: opened.suite.id } });
    await tx.evalRun.deleteMany({ where: { workspaceId: workspace.id, suite: name, proposalId: null } });
    await queueRecheck(tx, workspace.id);
    return {
      result: { suite: name, deleted: true },
      audit: { target: suiteTarget(name), before: describe(opened.settings, opened.own) },
    };
  },
});
