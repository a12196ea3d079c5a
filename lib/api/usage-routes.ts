import { z } from "zod";
import { commands } from "@/lib/runtime/catalog";
import { chargebackOf, exportChargeback } from "@/lib/usage/chargeback";
import { monthSchema, timeZoneSchema } from "@/lib/usage/periods";
import { summarizeUsage, usageShape } from "@/lib/usage/summarize-usage";
import { listWatchItems } from "@/lib/usage/watch/watch-list";
import { commandRoute, queryRoute, type Route } from "./define-route";

export const usageRoutes: Route[] = [
  queryRoute(
    "/usage",
    "Tool calls over time and by group, beside the period before",
    "usage:read",
    usageShape,
    ({ principal }, input) => summarizeUsage(principal, input),
  ),
  {
    ...queryRoute(
      "/usage/chargeback",
      "A month's usage by team, as CSV",
      "usage:read",
      { month: monthSchema, time_zone: timeZoneSchema, format: z.enum(["csv", "json"]).default("csv") },
      async (caller, { month, time_zone, format }) =>
        format === "csv"
          ? exportChargeback(caller, month, time_zone)
          : { teams: await chargebackOf(caller, month, time_zone) },
    ),
    gives: ["text/csv", "application/json"],
  },
  queryRoute(
    "/watch",
    "The watch list, marked findings included",
    "usage:read",
    {},
    async ({ principal }) => ({
      findings: await listWatchItems(principal),
    }),
  ),
  commandRoute(
    "PUT",
    "/watch/{id}/mark",
    "Dismiss a finding, or mark a denial expected or not",
    commands.markFinding,
  ),
  commandRoute("DELETE", "/watch/{id}/mark", "Open a finding again", commands.unmarkFinding),
];
