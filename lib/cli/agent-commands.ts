import type { Command } from "commander";
import type { CitedText } from "@/lib/tools/cited-text";
import { action } from "./action";

const searchOptions = [
  "source",
  "version",
  "class",
  "area",
  "environment",
  "audience",
  "owner",
  "limit",
] as const;

function describeResult({ title, source, path, lines, status, text }: CitedText): string {
  return `${title} (${source}:${path}, lines ${lines}, ${status})\n${text.replace(/^/gm, "    ")}`;
}

export function addAgentCommands(program: Command): void {
  program
    .command("search <query...>")
    .description("search as an agent does")
    .option("--source <slug>", "only this source")
    .option("--version <version>", "only this version, or the newest in this range")
    .option("--class <class>", "only documents of this class")
    .option("--area <area>", "only documents of this area")
    .option("--environment <name>", "only documents that apply there")
    .option("--audience <name>", "only documents that are meant for them")
    .option("--owner <team>", "only this team's documents")
    .option("--limit <count>", "at most this many documents", Number)
    .action(
      action<Record<(typeof searchOptions)[number], unknown>>(async ({ api, output, args, options }) => {
        const answer = await api<{ results: CitedText[]; notice?: string }>("POST", "/tools/search_docs", {
          query: args.join(" "),
          ...Object.fromEntries(searchOptions.map((name) => [name, options[name]])),
        });
        output.result(
          answer,
          [...answer.results.map(describeResult), answer.notice ?? []].flat().join("\n\n"),
        );
      }),
    );

  program
    .command("mcp")
    .description("serve MCP over stdio, passing calls on to the server")
    .option("--endpoint <name>", "such as policy, for /mcp/policy")
    .action(
      action<{ endpoint?: string }>(async ({ options }) =>
        (await import("./mcp-bridge")).bridgeStdio(options),
      ),
    );
}
