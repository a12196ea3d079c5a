import { type Command, Option } from "commander";
import { meters } from "@/lib/audit/event-vocabulary";
import { groupings } from "@/lib/usage/groupings";
import type { Measured, UsageSummary } from "@/lib/usage/summarize-usage";
import { marks, type WatchItem } from "@/lib/usage/watch/watch-item";
import { action, change, listing, pathOf, queryOf } from "../action";
import { printDownload } from "../client";
import { table } from "../output";

const zoneOption = (): Option =>
  new Option("--time-zone <zone>", "where days begin, such as Europe/Berlin").default("UTC");

function describeUsage({ by, groups, total, previous }: UsageSummary): string {
  const row = (
    name: string,
    { calls, tokens, errors, denials, limit_hits, latency }: Measured,
  ): (string | number)[] => [
    ...[name, calls, tokens, errors, denials, limit_hits, latency.p50 ?? "", latency.p95 ?? ""],
  ];
  const rows = [
    ...groups.map((group) => row(group.name, group)),
    row("Total", total),
    row("Period before", previous),
  ];
  return table(
    [by.toUpperCase(), "CALLS", "TOKENS", "ERRORS", "DENIALS", "LIMIT HITS", "P50 MS", "P95 MS"],
    rows,
    "",
  );
}

function addWatchCommands(program: Command): void {
  const watch = program.command("watch").description("what agents' calls say needs attention");
  watch
    .command("list")
    .description("list the watch list's findings")
    .action(
      listing<WatchItem>("/watch", "findings", {
        ID: ({ id }) => id,
        OWNER: ({ owner }) => owner,
        MARK: ({ mark }) => mark?.mark ?? "",
        FINDING: ({ title }) => title,
      }),
    );
  watch
    .command("mark <id>")
    .description("dismiss a finding, or mark a denial expected or not")
    .addOption(new Option("--as <mark>", "the mark").choices(marks).default("dismissed"))
    .requiredOption("--reason <text>", "why")
    .action(
      action<{ as: string; reason: string }>(async ({ api, output, args, options: { as: mark, reason } }) => {
        const marked = await api<{ mark: string }>("PUT", pathOf`/watch/${args[0]}/mark`, { mark, reason });
        output.result(marked, `Marked as ${marked.mark}.`);
      }),
    );
  watch
    .command("reopen <id>")
    .description("take a finding's mark off")
    .action(change("Open again.", ({ api, args }) => api("DELETE", pathOf`/watch/${args[0]}/mark`)));
}

export function addUsageCommands(program: Command): void {
  const usage = program.command("usage").description("meter tool calls");
  usage
    .command("show", { isDefault: true })
    .description("show a period's figures by group")
    .option("--days <days>", "how many days", "30")
    .option("--until <day>", "the last day (default: today)")
    .addOption(new Option("--by <grouping>", "what to group by").choices(groupings).default("key"))
    .addOption(new Option("--meter <meter>", "only these calls").choices(meters))
    .addOption(zoneOption())
    .action(
      action<{ days: string; until?: string; by: string; meter?: string; timeZone: string }>(
        async ({ api, output, options }) => {
          const { days, until, by, meter, timeZone } = options;
          const summary = await api<UsageSummary>(
            "GET",
            `/usage${queryOf({ days, until, by, meter, time_zone: timeZone, limit: "1000" })}`,
          );
          output.result(summary, describeUsage(summary));
        },
      ),
    );
  usage
    .command("chargeback <month>")
    .description("print a month's CSV by team, such as for 2026-03")
    .addOption(zoneOption())
    .action(
      action<{ timeZone: string; json?: boolean }>(async ({ api, output, args: [month], options }) => {
        const query = { month, time_zone: options.timeZone };
        if (!output.json) return printDownload(options.workspace, `/usage/chargeback${queryOf(query)}`);
        output.result(await api("GET", `/usage/chargeback${queryOf({ ...query, format: "json" })}`), "");
      }),
    );
  addWatchCommands(program);
}
