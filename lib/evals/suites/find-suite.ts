import { groupNamer, resolveGroups } from "@/lib/access/groups";
import type { Principal } from "@/lib/access/principal";
import type { EventTarget } from "@/lib/audit/record-event";
import { unique } from "@/lib/platform/collections";
import { db, type Tx } from "@/lib/platform/db";
import { AppError } from "@/lib/platform/errors";
import type { EvalSuite } from "@/lib/platform/generated/client";
import { caseFilterFor, readabilityOf, requireCover, type StoredCase, toStoredCase } from "../case-access";
import { referencesOf } from "../references";
import type { CaseSpec, SuiteSpec } from "../suite-format";

export type LoadedSuite = EvalSuite & { cases: StoredCase[] };

export async function loadSuites(
  tx: Tx,
  workspaceId: string,
  where: { name?: string; gate?: true } = {},
): Promise<LoadedSuite[]> {
  const suites = await tx.evalSuite.findMany({
    where: { workspaceId, ...where },
    include: { cases: { orderBy: { ordinal: "asc" } } },
    orderBy: { name: "asc" },
  });
  const namesOf = suites.length > 0 ? await groupNamer(workspaceId, tx) : () => [];
  return suites.map((suite) => ({
    ...suite,
    cases: suite.cases
      .map(toStoredCase)
      .map((each) => ({ ...each, spec: { ...each.spec, groups: namesOf(each.groupIds) } })),
  }));
}

export async function findSuite(tx: Tx, workspaceId: string, name: string): Promise<LoadedSuite> {
  const [suite] = await loadSuites(tx, workspaceId, { name });
  if (!suite) throw new AppError("suite_not_found", `No suite is named "${name}".`);
  return suite;
}

/** With the cases that the viewer may see. */
export async function specOf(tx: Tx, viewer: Principal, suite: LoadedSuite): Promise<SuiteSpec> {
  const { name, description, everyHours, gate, cases } = suite;
  const visible = cases.filter(await caseFilterFor(tx, viewer, cases));
  return { name, description, every_hours: everyHours, gate, cases: visible.map(({ spec }) => spec) };
}

/** Cases as this principal has just written them, and what looks like a slip: a misspelt guard would pass for ever. */
export async function authoredBy(
  tx: Tx,
  author: Principal,
  specs: CaseSpec[],
): Promise<{ cases: StoredCase[]; warnings: string[] }> {
  const groups = unique(specs.flatMap((spec) => spec.groups));
  const known = await tx.group.findMany({
    where: { workspaceId: author.workspace.id, name: { in: groups } },
  });
  const ids = await resolveGroups(tx, author, groups, "groups");
  const references = unique(specs.flatMap(referencesOf));
  const readable = await readabilityOf(tx, author, references);
  const cases = specs.map((spec) => ({
    spec,
    groupIds: ids.filter((_, index) => spec.groups.includes(groups[index] ?? "")),
    authorId: author.identity,
    guesses: referencesOf(spec).filter((reference) => readable.get(reference) === false),
  }));
  await requireCover(tx, author, cases);
  const warnings = [
    ...groups
      .filter((name) => !known.some((group) => group.name === name))
      .map((name) => `The group "${name}" did not exist. It was created, and opens nothing.`),
    ...references
      .filter((reference) => !readable.get(reference))
      .map((reference) => `"${reference}" names no document that you may read.`),
  ];
  return { cases, warnings };
}

export const suiteTarget = (name: string): EventTarget => ({ type: "suite", id: name, name });

export async function suiteNames(workspaceId: string): Promise<string[]> {
  return (await db().evalSuite.findMany({ where: { workspaceId }, orderBy: { name: "asc" } })).map(
    ({ name }) => name,
  );
}
