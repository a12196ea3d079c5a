import { type Command, Option } from "commander";
import type { Feed } from "@/lib/notifications/feeds/list-feeds";
import { action, change, listing, pathOf } from "../action";
import { readInput } from "../read-input";

export function addFeedCommands(program: Command): void {
  const feed = program.command("feed").description("deliver the audit trail to a SIEM");
  feed
    .command("add <url>")
    .description("add a feed, and print its signing secret once")
    .addOption(
      new Option("--format <format>", "each request's body").choices(["json", "jsonl"]).default("json"),
    )
    .option("--header-file <file>", "holds one header to send, as Name: value (- for standard input)")
    .option("--history", "also send the events that are already there")
    .action(
      action<{ format: string; headerFile?: string; history?: boolean }>(
        async ({ api, output, args: [url], options }) => {
          const { format, headerFile, history } = options;
          const header = headerFile && (await readInput(headerFile));
          const added = await api<{ label: string; secret: string }>("POST", "/feeds", {
            url,
            format,
            header,
            history,
          });
          output.result(
            added,
            `Added ${added.label}. Its signing secret is shown only now:\n  ${added.secret}`,
          );
        },
      ),
    );
  feed
    .command("list")
    .description("list feeds, with their backlogs")
    .action(
      listing<Feed>("/feeds", "feeds", {
        ID: ({ id }) => id,
        HOST: ({ label }) => label,
        BACKLOG: ({ backlog }) => backlog,
        STATUS: ({ status, last_error }) => last_error ?? status,
      }),
    );
  feed
    .command("retry <id>")
    .description("try a failing feed again now")
    .action(change("Queued.", ({ api, args }) => api("POST", pathOf`/feeds/${args[0]}/retry`)));
  feed
    .command("remove <id>")
    .description("remove a feed")
    .action(change("Removed.", ({ api, args }) => api("DELETE", pathOf`/feeds/${args[0]}`)));
}
