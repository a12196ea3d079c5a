import { z } from "zod";
import { seesEvaluations } from "@/lib/evals/case-access";
import { viewGate } from "@/lib/evals/gate";
import { compareRuns } from "@/lib/evals/runs/compare-runs";
import { summaryOf, viewRun, viewRuns } from "@/lib/evals/runs/view-runs";
import { scoreSources } from "@/lib/evals/source-scores";
import { findSuite, specOf } from "@/lib/evals/suites/find-suite";
import { listSuites } from "@/lib/evals/suites/list-suites";
import { db } from "@/lib/platform/db";
import { idSchema as id, slugSchema } from "@/lib/platform/input";
import { commands } from "@/lib/runtime/catalog";
import { commandRoute, queryRoute, type Route } from "./define-route";

export const evaluationRoutes: Route[] = [
  queryRoute(
    "/evals/sources",
    "Each source's quality score, and what lowers it",
    seesEvaluations,
    {},
    async ({ principal }) => ({
      sources: await scoreSources(principal),
    }),
  ),
  queryRoute("/evals/suites", "List evaluation suites", seesEvaluations, {}, async ({ principal }) => ({
    suites: await listSuites(principal),
  })),
  queryRoute(
    "/evals/suites/{suite}",
    "One suite, with its cases",
    seesEvaluations,
    { suite: slugSchema },
    async ({ principal }, { suite }) =>
      specOf(db(), principal, await findSuite(db(), principal.workspace.id, suite)),
  ),
  commandRoute("PUT", "/evals/suites/{suite}", "Create or change a suite", commands.saveSuite),
  commandRoute("DELETE", "/evals/suites/{suite}", "Delete a suite and its runs", commands.deleteSuite),
  commandRoute("POST", "/evals/suites/{suite}/cases", "Add or edit a case", commands.saveCase),
  commandRoute("DELETE", "/evals/suites/{suite}/cases/{case}", "Delete a case", commands.deleteCase),
  commandRoute("POST", "/evals/runs", "Run a saved suite, or the cases that are sent", commands.runSuite),
  queryRoute(
    "/evals/runs",
    "The latest runs, with their figures",
    seesEvaluations,
    { suite: slugSchema.optional(), limit: z.coerce.number().int().min(1).max(100).default(20) },
    async ({ principal }, { suite, limit }) => ({
      runs: (await viewRuns(principal, { suite }, limit)).map(summaryOf),
    }),
  ),
  queryRoute("/evals/runs/{id}", "One run, case by case", seesEvaluations, { id }, ({ principal }, input) =>
    viewRun(principal, input.id),
  ),
  queryRoute(
    "/evals/runs/{id}/comparison",
    "A run against an earlier one, case by case",
    seesEvaluations,
    { id, with: id },
    ({ principal }, input) => compareRuns(principal, input.with, input.id),
  ),
  commandRoute(
    "POST",
    "/evals/runs/{id}/trials",
    "Get the secret with which an agent works on a case",
    commands.startTrial,
  ),
  commandRoute(
    "POST",
    "/evals/runs/{id}/answers",
    "Report the checks of an agent's answer",
    commands.finishTrial,
  ),
  queryRoute(
    "/proposals/{id}/evaluation",
    "Which cases a proposal would improve or break",
    seesEvaluations,
    { id },
    ({ principal }, input) => viewGate(principal, input.id),
  ),
];
