import { type Command, Option } from "commander";
import type { ChangeStory, Related } from "@/lib/quality/changes/change-story";
import type { ChangeRow } from "@/lib/quality/changes/list-changes";
import { formatPoints } from "@/lib/quality/dashboard/format";
import { subsetNames } from "@/lib/quality/dashboard/subsets";
import { changeClasses, classTitles, reviewTitles, shortSha } from "@/lib/quality/vocabulary";
import { action, change, commaList, pathOf, queryOf } from "../action";
import { printDownload } from "../client";
import { CliError, facts, minuteOf, table } from "../output";
import { type ScopeOptions, scopeQuery, withScopeOptions } from "./scope-options";

interface ListOptions extends ScopeOptions {
  class?: string;
  only?: string;
  csv?: boolean;
}

const verdictOf = (row: Pick<ChangeRow, "class" | "tools">): string =>
  row.tools.length > 0 ? `${classTitles[row.class]} (${row.tools.join(", ")})` : classTitles[row.class];

function describe(story: ChangeStory): string {
  const { found, correction, pull, review } = story;
  const listed = (changes: Related[]): string =>
    changes.map(({ sha, by }) => `${shortSha(sha)} (by ${by})`).join(", ");
  return facts({
    Change: `${story.sha}  ${story.title}`,
    Landed: minuteOf(story.at),
    Class: verdictOf(story),
    Marks: found.evidence.map(({ text }) => text).join("; "),
    Corrected: correction ? `by ${correction.by}, from ${verdictOf(found)}: ${correction.reason}` : "",
    Services: story.services.join(", "),
    Teams: story.teams.join(", "),
    Lines: String(story.size ?? "unknown"),
    Review: review ? reviewTitles[review] : "",
    Coverage: story.coverage_delta === null ? "" : `${formatPoints(story.coverage_delta)} points`,
    Reverts: listed(story.reverts),
    "Reverted by": listed(story.reverted),
    Fixes: listed(story.blames ? [story.blames] : []),
    "Fixed by": listed(story.fixes),
    Reported: story.reports.map(({ kind, id }) => `${kind} ${id}`).join(", "),
    Link: pull?.url ?? story.url ?? "",
  });
}

export function addChangeCommands(repo: Command): void {
  withScopeOptions(
    repo
      .command("changes <slug>")
      .description("list a repository's changes, newest first; by default all of them"),
  )
    .addOption(new Option("--class <class>", "only of this class").choices(changeClasses))
    .addOption(
      new Option("--only <set>", "only those behind one of the dashboard's counts").choices(subsetNames),
    )
    .option("--csv", "print CSV")
    .action(
      action<ListOptions>(async ({ api, output, args, options }) => {
        const format = options.csv && !output.json ? "csv" : "json";
        const filter = {
          ...scopeQuery(options),
          repository: args[0],
          class: options.class,
          only: options.only,
        };
        const path = `/changes/export${queryOf({ ...filter, format })}`;
        if (output.json || options.csv) return printDownload(options.workspace, path);
        const changes = await api<ChangeRow[]>("GET", path);
        const rows = changes.map((row) => [
          ...[shortSha(row.sha), minuteOf(row.at).slice(0, 10), verdictOf(row)],
          ...[shortSha(row.reverted_by ?? ""), shortSha(row.fixed_by ?? ""), row.title.slice(0, 72)],
        ]);
        output.result(
          changes,
          table(["CHANGE", "LANDED", "CLASS", "REVERTED BY", "FIXED BY", "TITLE"], rows, "No changes."),
        );
      }),
    );

  repo
    .command("change <slug> <sha>")
    .description("one change's story: its marks, review, reverts and fixes")
    .action(
      action(async ({ api, output, args }) => {
        const story = await api<ChangeStory>("GET", pathOf`/repositories/${args[0]}/changes/${args[1]}`);
        output.result(story, describe(story));
      }),
    );

  repo
    .command("correct <slug> <sha>")
    .description("correct a change's class, on record; it outlasts every import")
    .addOption(new Option("--class <class>", "what it is").choices(changeClasses))
    .option("--tools <tools>", "for ai, comma-separated", commaList)
    .option("--reason <text>", "why")
    .addOption(new Option("--undo", "take the correction back").conflicts(["class", "tools", "reason"]))
    .action(
      change<{ class?: string; tools?: string[]; reason?: string; undo?: boolean }>(
        "Saved.",
        ({ api, args, options }) => {
          const path = pathOf`/repositories/${args[0]}/changes/${args[1]}/correction`;
          if (options.undo) return api("DELETE", path);
          if (!options.class) throw new CliError("invalid_input", "Give --class and --reason, or --undo.");
          return api("PUT", path, { class: options.class, tools: options.tools, reason: options.reason });
        },
      ),
    );
}
