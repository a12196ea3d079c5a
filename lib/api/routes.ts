import { z } from "zod";
import { listRequests } from "@/lib/commands/held-commands";
import { idSchema as id, slugSchema } from "@/lib/platform/input";
import { countPendingJobs } from "@/lib/platform/jobs";
import { settings } from "@/lib/platform/settings";
import { VERSION } from "@/lib/platform/version";
import { commands, finders } from "@/lib/runtime/catalog";
import { embeddingProgress } from "@/lib/search/vectors/progress";
import { listChangeFindings } from "@/lib/sources/proposals/list-changes";
import { getProposal, listProposals } from "@/lib/sources/proposals/list-proposals";
import { auditRoutes } from "./audit-routes";
import { channelRoutes } from "./channel-routes";
import { commandRoute, knowsSources, pageSchema as page, queryRoute, type Route } from "./define-route";
import { documentRoutes } from "./document-routes";
import { evaluationRoutes } from "./evaluation-routes";
import { keyRoutes } from "./key-routes";
import { operatorRoutes } from "./operator-routes";
import { peopleRoutes } from "./people-routes";
import { policyRoutes } from "./policy-routes";
import { presentProposal, presentRequest } from "./present";
import { qualityRoutes } from "./quality-routes";
import { reviewRoutes } from "./review-routes";
import { sourceRoutes } from "./source-routes";
import { usageRoutes } from "./usage-routes";

/** The management API. The OpenAPI document and the reference page are made from this list. */
export const routes: Route[] = [
  queryRoute("/status", "The instance's state", null, {}, async ({ principal }) => {
    // Counted first: a sync that ends in between leaves passages to count.
    const jobs = await countPendingJobs();
    const progress = await embeddingProgress(principal);
    return {
      ready: true,
      version: VERSION,
      url: settings().url,
      workspace: principal.workspace.slug,
      pending_jobs: jobs,
      pending_embeddings: progress?.pending ?? 0,
      embeddings: progress && {
        model: progress.model,
        serving: progress.serving,
        done: progress.done,
        kept_in: progress.keptIn,
        error: progress.error,
      },
    };
  }),

  queryRoute("/findings", "What needs the caller's attention", null, {}, async ({ principal }) => ({
    findings: (await Promise.all(finders.map((find) => find(principal)))).flat(),
  })),

  ...sourceRoutes,
  ...documentRoutes,
  ...channelRoutes,

  queryRoute(
    "/proposals",
    "List proposals; the approved ones are the releases",
    knowsSources,
    {
      state: z.enum(["pending", "approved", "rejected", "replaced"]).default("pending"),
      source: slugSchema.optional(),
      page,
    },
    async ({ principal }, { state, ...filter }) => {
      const { rows, total } = await listProposals(principal, { ...filter, states: [state] });
      return { proposals: rows.map(presentProposal), total };
    },
  ),
  queryRoute("/proposals/{id}", "One proposal", knowsSources, { id }, async ({ principal }, input) =>
    presentProposal(await getProposal(principal, input.id)),
  ),
  queryRoute(
    "/proposals/{id}/findings",
    "What the checks found in each document",
    knowsSources,
    { id, page },
    ({ principal }, input) => listChangeFindings(principal, input.id, input.page),
  ),
  commandRoute(
    "POST",
    "/proposals/{id}/approve",
    "Approve a proposal, which publishes it",
    commands.approveProposal,
  ),
  commandRoute("POST", "/proposals/{id}/reject", "Reject a proposal", commands.rejectProposal),

  queryRoute("/requests", "List the held commands that wait", null, {}, async ({ principal }) => ({
    requests: (await listRequests(principal, "pending")).map(presentRequest),
  })),
  commandRoute(
    "POST",
    "/requests/{id}/approve",
    "Approve a held command, which runs it",
    commands.approveRequest,
  ),
  commandRoute("POST", "/requests/{id}/reject", "Reject or withdraw a held command", commands.rejectRequest),

  ...keyRoutes,
  ...peopleRoutes,
  ...reviewRoutes,
  ...operatorRoutes,
  ...auditRoutes,
  ...usageRoutes,
  ...evaluationRoutes,
  ...policyRoutes,
  ...qualityRoutes,
];
