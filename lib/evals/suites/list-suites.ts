import { can, type Principal } from "@/lib/access/principal";
import type { Finding } from "@/lib/audit/finding";
import { db } from "@/lib/platform/db";
import { evaluationsPath } from "@/lib/platform/links";
import { plural } from "@/lib/platform/text";
import { type RunSummary, summaryOf, viewRuns } from "../runs/view-runs";
import type { SuiteSpec } from "../suite-format";
import { loadSuites, specOf } from "./find-suite";

export interface SuiteSummary extends Omit<SuiteSpec, "cases"> {
  cases: number;
  critical_cases: number;
  /** The last retrieval run of the saved suite. */
  last_run: RunSummary | null;
}

export async function listSuites(viewer: Principal): Promise<SuiteSummary[]> {
  const summaries: SuiteSummary[] = [];
  for (const suite of await loadSuites(db(), viewer.workspace.id)) {
    const { cases, ...settings } = await specOf(db(), viewer, suite);
    const [last] = await viewRuns(viewer, { suite: suite.name, kind: "retrieval", saved: true }, 1);
    summaries.push({
      ...settings,
      cases: cases.length,
      critical_cases: cases.filter(({ critical }) => critical).length,
      last_run: last ? summaryOf(last) : null,
    });
  }
  return summaries;
}

export async function findFailingSuites(viewer: Principal): Promise<Finding[]> {
  if (!can(viewer, "eval:manage") || !can(viewer, "doc:read")) return [];
  return (await listSuites(viewer)).flatMap(({ name, last_run: run }): Finding[] => {
    if (!run || run.figures.passed === run.figures.cases) return [];
    const { cases, passed, leaks } = run.figures;
    return [
      {
        id: `suite:${name}`,
        severity: leaks > 0 ? "error" : "warning",
        title:
          leaks > 0 ? `The suite ${name} found ${plural(leaks, "leak")}` : `The suite ${name} is failing`,
        detail: `${cases - passed} of ${plural(cases, "case")} failed in its last run.`,
        href: evaluationsPath(viewer.workspace.slug, `/runs/${run.id}`),
      },
    ];
  });
}
