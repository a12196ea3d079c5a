import { z } from "zod";
import { listDigests } from "@/lib/notifications/quality/list-digests";
import { slugSchema } from "@/lib/platform/input";
import { getChange } from "@/lib/quality/changes/change-story";
import { exportChanges } from "@/lib/quality/changes/export-changes";
import { changeFilterShape, listChanges } from "@/lib/quality/changes/list-changes";
import { coverageInput } from "@/lib/quality/coverage/upload-coverage";
import { exportFigures } from "@/lib/quality/dashboard/export-figures";
import { scopeShape } from "@/lib/quality/dashboard/scope";
import { summarizeQuality } from "@/lib/quality/dashboard/summarize-quality";
import { knowsRepositories, sendsReports } from "@/lib/quality/permissions";
import {
  receiveCoverage,
  receiveDefects,
  receiveTags,
  reportFileInput,
} from "@/lib/quality/reports/receive-file";
import { commitSchema } from "@/lib/quality/reports/report-fields";
import { getRepository, listRepositories } from "@/lib/quality/repositories/list-repositories";
import { loadRules } from "@/lib/quality/rules/load-rules";
import { builtInMarks } from "@/lib/quality/rules/marks";
import { commands } from "@/lib/runtime/catalog";
import { commandRoute, pageSchema, queryRoute, type Route } from "./define-route";

const one = "/repositories/{repository}";

function fileRoute(path: string, summary: string, input: z.ZodType, handle: Route["handle"]): Route {
  return {
    method: "POST",
    path: one + path,
    summary,
    input,
    permission: sendsReports,
    takesFile: true,
    handle,
  };
}

export const qualityRoutes: Route[] = [
  queryRoute("/repositories", "List repositories", knowsRepositories, {}, async ({ principal }) => ({
    repositories: await listRepositories(principal),
  })),
  commandRoute(
    "POST",
    "/repositories",
    "Add a repository, and start reading its history",
    commands.addRepository,
  ),
  queryRoute(
    one,
    "One repository, with its progress and notices",
    knowsRepositories,
    { repository: slugSchema },
    ({ principal }, input) => getRepository(principal, input.repository),
  ),
  commandRoute("PATCH", one, "Change a repository's settings", commands.updateRepository),
  commandRoute(
    "DELETE",
    one,
    "Delete a repository, with its changes, coverage and reports",
    commands.deleteRepository,
  ),
  commandRoute("POST", `${one}/sync`, "Read what is new in a repository", commands.syncRepository),
  commandRoute(
    "POST",
    `${one}/webhook`,
    "Create a forge's webhook; its secret is returned once",
    commands.createRepositoryWebhook,
  ),
  commandRoute("DELETE", `${one}/webhook`, "Delete the forge's webhook", commands.deleteRepositoryWebhook),

  fileRoute("/coverage", "Send a commit's lcov, Cobertura or JaCoCo report", coverageInput, receiveCoverage),
  commandRoute("POST", `${one}/defects`, "Report incidents and bugs", commands.reportDefects),
  fileRoute(
    "/defects/import",
    "Report incidents and bugs from a CSV or JSON file",
    reportFileInput,
    receiveDefects,
  ),
  commandRoute("DELETE", `${one}/defects/{id}`, "Withdraw a reported defect", commands.withdrawDefect),
  commandRoute("POST", `${one}/tags`, "Tag changes as AI-assisted", commands.reportTags),
  commandRoute("DELETE", `${one}/tags`, "Withdraw the tags of one origin, or all", commands.withdrawTags),
  fileRoute("/tags/import", "Tag changes from a CSV, JSON or Agent Trace file", reportFileInput, receiveTags),

  queryRoute(
    `${one}/changes/{sha}`,
    "A change's story: marks, review, reverts and fixes",
    "quality:read",
    { repository: slugSchema, sha: commitSchema },
    ({ principal }, { repository, sha }) => getChange(principal, repository, sha),
  ),
  commandRoute("PUT", `${one}/changes/{sha}/correction`, "Correct a change's class", commands.correctChange),
  commandRoute(
    "DELETE",
    `${one}/changes/{sha}/correction`,
    "Take a correction back",
    commands.uncorrectChange,
  ),
  queryRoute(
    "/changes",
    "List changes, newest first",
    "quality:read",
    { ...changeFilterShape, page: pageSchema },
    async ({ principal }, { page, ...filter }) => {
      const { rows, total } = await listChanges(principal, filter, page);
      return { changes: rows, total };
    },
  ),
  {
    ...queryRoute(
      "/changes/export",
      "Every change that the filters match, as CSV or one JSON array",
      "quality:read",
      { ...changeFilterShape, format: z.enum(["csv", "json"]).default("csv") },
      (caller, { format, ...filter }) => exportChanges(caller, filter, format),
    ),
    gives: ["text/csv", "application/json"],
  },

  queryRoute(
    "/quality",
    "How AI-assisted changes compare with the rest",
    "quality:read",
    scopeShape,
    ({ principal }, input) => summarizeQuality(principal, input),
  ),
  {
    ...queryRoute("/quality/export", "The same figures as CSV", "quality:read", scopeShape, exportFigures),
    gives: ["text/csv"],
  },
  queryRoute(
    "/quality/rules",
    "The marks, and what counts as a fix",
    ["quality:read", "repo:manage"],
    {},
    async ({ principal }) => ({
      ...(await loadRules(principal.workspace.id)),
      built_in_marks: builtInMarks,
    }),
  ),
  commandRoute(
    "PATCH",
    "/quality/rules",
    "Change them, and judge every change again",
    commands.setQualityRules,
  ),

  queryRoute("/digests", "List who gets the weekly digest", "repo:manage", {}, async ({ principal }) => ({
    digests: await listDigests(principal),
  })),
  commandRoute(
    "POST",
    "/digests",
    "Send the weekly digest somewhere; a webhook's secret is returned once",
    commands.addDigest,
  ),
  commandRoute("DELETE", "/digests/{id}", "Stop a weekly digest", commands.removeDigest),
  commandRoute("POST", "/digests/{id}/send", "Send the digest now", commands.sendDigest),
];
