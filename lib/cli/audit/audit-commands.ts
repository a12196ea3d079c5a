import { type Command, InvalidArgumentError, Option } from "commander";
import type { Integrity } from "@/lib/audit/chain/integrity";
import type { EventView } from "@/lib/audit/list-events";
import type { RunView } from "@/lib/audit/list-runs";
import { action, change, listing, pathOf } from "../action";
import { printDownload } from "../client";
import { CliError, createOutput, minuteOf, table } from "../output";
import { printPublicKey } from "../trusted-key";
import { addFeedCommands } from "./feed-commands";
import { type FilterOptions, filterQuery, withFilters } from "./filter-options";
import { addInvestigationCommands } from "./investigation-commands";
import { verify } from "./verify-command";

function daysOrForever(value: string): string {
  if (!/^(\d+|forever)$/.test(value)) throw new InvalidArgumentError("Use a number of days, or forever.");
  return value;
}

function addReadingCommands(audit: Command): void {
  withFilters(audit.command("list").description("list the latest events"))
    .option("--before <id>", "only events older than this one")
    .action(
      action<FilterOptions & { before?: string }>(async ({ api, output, options }) => {
        const page = await api<{ events: EventView[] }>(
          "GET",
          `/events${filterQuery(options, { before: options.before })}`,
        );
        const rows = page.events.map((e) => [e.id, minuteOf(e.at), e.source, e.outcome, e.actor_name]);
        const none = options.actor
          ? "No events. --actor takes an id, and --text finds a name."
          : "No events.";
        output.result(page, table(["ID", "WHEN", "SOURCE", "OUTCOME", "ACTOR"], rows, none));
      }),
    );
  withFilters(
    audit.command("export").description("print the trail; without filters, JSON Lines can be verified"),
  )
    .addOption(
      new Option("--format <format>", "the file's format").choices(["jsonl", "csv"]).default("jsonl"),
    )
    .action(
      action<FilterOptions & { format: string }>(async ({ output, options }) => {
        if (output.json && options.format === "csv")
          throw new CliError("invalid_input", "--json cannot go with --format csv.");
        await printDownload(
          options.workspace,
          `/audit/export${filterQuery(options, { format: options.format })}`,
        );
      }),
    );
  audit
    .command("runs")
    .description("list agents' latest runs")
    .action(
      listing<RunView>("/runs", "runs", {
        ID: ({ id }) => id,
        STARTED: ({ first_at }) => minuteOf(first_at),
        CALLS: ({ calls }) => calls,
        AGENT: ({ actor_name }) => actor_name,
        "SENT ID": ({ name }) => name ?? "",
      }),
    );
}

function addChainCommands(audit: Command): void {
  audit
    .command("verify [file]")
    .description("check the chain on the server, or an export (- for standard input)")
    .option("--public-key <file>", "verify an export offline, with this key (default: the server's)")
    .option("--checkpoint <file>", "one saved earlier, which the chain must still hold")
    .action(action(verify));
  audit
    .command("checkpoint")
    .description("print the latest signed checkpoint, to keep elsewhere")
    .action(
      action(async ({ api }) => {
        createOutput(true).result((await api<Integrity>("GET", "/audit/integrity")).checkpoint, "");
      }),
    );
  audit
    .command("public-key")
    .description("print the key that the chain is verified with")
    .action(printPublicKey);
  audit
    .command("retain")
    .description("set how long events are kept")
    .argument("<days>", "30 or more, or forever", daysOrForever)
    .action(
      change("Set.", ({ api, args: [days] }) =>
        api("PUT", "/audit/retention", { days: days === "forever" ? null : Number(days) }),
      ),
    );
  audit
    .command("erase <id>")
    .description("erase an event's details, on record")
    .requiredOption("--reason <text>", "why")
    .action(
      change<{ reason: string }>("Erased.", ({ api, args, options: { reason } }) =>
        api("POST", pathOf`/events/${args[0]}/erase`, { reason }),
      ),
    );
}

export function addAuditCommands(program: Command): void {
  const audit = program.command("audit").description("read, export and verify the audit trail");
  addReadingCommands(audit);
  addChainCommands(audit);
  addInvestigationCommands(audit);
  addFeedCommands(program);
}
