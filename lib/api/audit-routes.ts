import { z } from "zod";
import { describeIntegrity } from "@/lib/audit/chain/integrity";
import { eventFilterShape, timeSchema } from "@/lib/audit/event-filter";
import { exportEvents, exportFormats } from "@/lib/audit/export/export-events";
import { getEvent, listEvents } from "@/lib/audit/list-events";
import { getRun, listRuns } from "@/lib/audit/list-runs";
import { summarizeEvents } from "@/lib/audit/summary/summarize-events";
import { describeMoment } from "@/lib/investigation/moment";
import { recallDocument, recallShape } from "@/lib/investigation/recall";
import { replayCall } from "@/lib/investigation/replay";
import { listFeeds } from "@/lib/notifications/feeds/list-feeds";
import { idSchema as id, slugSchema } from "@/lib/platform/input";
import { commands } from "@/lib/runtime/catalog";
import { timeZoneSchema } from "@/lib/usage/periods";
import { commandRoute, queryRoute, type Route } from "./define-route";

export const auditRoutes: Route[] = [
  queryRoute(
    "/events",
    "The audit trail, newest first; pass `next` as `before` for more. With `after`, oldest first from there",
    "audit:read",
    { ...eventFilterShape, before: id.optional(), after: id.optional() },
    ({ principal }, { before, after, ...filter }) =>
      listEvents(principal, filter, { cursor: after ?? before, oldestFirst: after !== undefined }),
  ),
  queryRoute("/events/{id}", "One event", "audit:read", { id }, ({ principal }, input) =>
    getEvent(principal, input.id),
  ),
  queryRoute(
    "/events/{id}/replay",
    "What a tool call gave, and the permissions then",
    "audit:inspect",
    { id },
    (caller, input) => replayCall(caller, input.id),
  ),
  commandRoute("POST", "/events/{id}/erase", "Erase an event's details, on record", commands.eraseDetails),
  queryRoute(
    "/runs",
    "Agents' runs, the latest first; `/events?run=` gives a run's calls",
    "audit:read",
    { actor_id: id.optional(), before: id.optional() },
    ({ principal }, input) => listRuns(principal, input),
  ),
  queryRoute("/runs/{id}", "One run", "audit:read", { id }, ({ principal }, input) =>
    getRun(principal, input.id),
  ),
  queryRoute(
    "/audit/summary",
    "The count, facets and histogram of the events that match",
    "audit:read",
    { ...eventFilterShape, time_zone: timeZoneSchema },
    ({ principal }, { time_zone, ...filter }) => summarizeEvents(principal, filter, time_zone),
  ),
  {
    ...queryRoute(
      "/audit/export",
      "The trail as JSON Lines or CSV, streamed",
      "audit:read",
      { ...eventFilterShape, format: z.enum(exportFormats).default("jsonl") },
      (caller, { format, ...filter }) => exportEvents(caller, filter, format),
    ),
    gives: ["application/jsonl", "text/csv"],
  },
  queryRoute(
    "/audit/integrity",
    "The last verification, the latest checkpoint and the retention",
    "audit:read",
    {},
    ({ principal }) => describeIntegrity(principal),
  ),
  commandRoute(
    "POST",
    "/audit/verify",
    "Start a verification; `/audit/integrity` gives its result",
    commands.verifyTrail,
  ),
  commandRoute("PUT", "/audit/retention", "Set how long events are kept", commands.setRetention),
  queryRoute(
    "/audit/recall",
    "The keys, people and runs that received a document",
    "audit:inspect",
    recallShape,
    recallDocument,
  ),
  queryRoute(
    "/audit/moment",
    "The releases that were live at a time, and what a key could read",
    "audit:inspect",
    { at: timeSchema, key: id.optional(), source: slugSchema.optional() },
    describeMoment,
  ),
  queryRoute("/feeds", "The SIEM feeds, with their backlogs", "audit:read", {}, async ({ principal }) => ({
    feeds: await listFeeds(principal),
  })),
  commandRoute(
    "POST",
    "/feeds",
    "Feed the trail to a SIEM; the signing secret is returned once",
    commands.addFeed,
  ),
  commandRoute("DELETE", "/feeds/{id}", "Remove a feed", commands.removeFeed),
  commandRoute("POST", "/feeds/{id}/retry", "Try a failing feed again now", commands.retryFeed),
];
