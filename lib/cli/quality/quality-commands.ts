import type { Command } from "commander";
import { parse } from "yaml";
import type { Digest } from "@/lib/notifications/quality/list-digests";
import { messageOf } from "@/lib/platform/errors";
import { plural } from "@/lib/platform/text";
import type { Figure, MeasureFigures } from "@/lib/quality/dashboard/figure-measure";
import { formatInterval, formats } from "@/lib/quality/dashboard/format";
import { type Measure, measureNames, measures } from "@/lib/quality/dashboard/measures";
import { subsetTitles } from "@/lib/quality/dashboard/subsets";
import type { QualitySummary } from "@/lib/quality/dashboard/summarize-quality";
import { classTitles } from "@/lib/quality/vocabulary";
import { action, change, listing, pathOf, queryOf } from "../action";
import { printDownload } from "../client";
import { CliError, minuteOf } from "../output";
import { readInput } from "../read-input";
import { type ScopeOptions, scopeQuery, withScopeOptions } from "./scope-options";

function describeFigure({ kind }: Measure, title: string, { hits, count, estimate }: Figure): string[] {
  if (!estimate) return [];
  const counted = hits === null ? plural(count, "change") : `${hits} of ${count}`;
  return [
    `  ${title.padEnd(12)} ${formats[kind](estimate.value)} (${formatInterval(estimate, formats[kind])}), ${counted}`,
  ];
}

function describeMeasure(measure: Measure, figures: MeasureFigures & { sentence: string }): string {
  const counted = [...measure.leftOut, ...measure.beside].flatMap((subset) => {
    const { ai = 0, none = 0 } = figures.counts[subset] ?? {};
    const lead = measure.leftOut.includes(subset) ? "Left out. " : "";
    return ai + none > 0 ? `  ${lead}${subsetTitles[subset]}: ${ai + none}` : [];
  });
  return [
    `${measure.title}\n  ${figures.sentence}`,
    ...(["ai", "none"] as const).flatMap((side) => describeFigure(measure, classTitles[side], figures[side])),
    ...counted,
  ].join("\n");
}

function describe({ period, share, measures: figures, flags, choices }: QualitySummary): string {
  const opening = `${period.from} to ${period.to}. ${share.sentence}`;
  if (share.count === 0) {
    const teams =
      choices.team.length > 0 ? ` The teams with changes are ${choices.team.slice(0, 20).join(", ")}.` : "";
    return `${opening}${teams}\n--days 0 takes all of the history, and \`colophon repo list\` shows what has been read.`;
  }
  return [
    opening,
    ...flags.map(({ kind, name, sentence, causes }) =>
      [`The ${kind} ${name} diverges`, sentence, ...Object.values(causes?.sentences ?? {})].join("\n  "),
    ),
    ...measureNames.map((name) => describeMeasure(measures[name], figures[name])),
  ].join("\n\n");
}

async function readRules(file: string): Promise<object> {
  const text = await readInput(file);
  try {
    const rules: unknown = parse(text);
    if (typeof rules !== "object" || rules === null || Array.isArray(rules))
      throw new Error("It holds no settings.");
    // YAML reads a list without items as null. The built-in marks are in what `quality rules` prints.
    const settings = Object.entries(rules).filter(([name]) => name !== "built_in_marks");
    return Object.fromEntries(settings.map(([name, value]: [string, unknown]) => [name, value ?? []]));
  } catch (error) {
    throw new CliError("invalid_input", `${file} is not a JSON or YAML object. ${messageOf(error)}`);
  }
}

function addDigestCommands(quality: Command): void {
  const digest = quality.command("digest").description("send the figures each Monday, by webhook or mail");
  digest
    .command("add")
    .description("add a receiver; a webhook's signing secret is shown once")
    .option("--webhook <url>", "such as a Slack incoming webhook; - reads it from standard input")
    .option("--email <address>", "a mail address, instead of a webhook")
    .option("--team <team>", "only this team's changes")
    .action(
      action<{ webhook?: string; email?: string; team?: string }>(
        async ({ api, output, options: { webhook, email, team } }) => {
          const url = webhook === "-" ? await readInput("-") : webhook;
          const added = await api<{ id: string; secret: string | null }>("POST", "/digests", {
            url,
            email,
            team,
          });
          output.result(
            added,
            [`Added digest ${added.id}.`, added.secret && `Signing secret: ${added.secret}`]
              .filter(Boolean)
              .join("\n"),
          );
        },
      ),
    );
  digest
    .command("list")
    .description("list the receivers")
    .action(
      listing<Digest>("/digests", "digests", {
        ID: ({ id }) => id,
        TO: ({ label }) => label,
        TEAM: ({ team }) => team ?? "all",
        "LAST DELIVERY": ({ last_delivered_at }) => minuteOf(last_delivered_at),
        STATUS: ({ status, last_error }) => last_error ?? status,
      }),
    );
  digest
    .command("send <id>")
    .description("send it now")
    .action(change("Queued.", ({ api, args }) => api("POST", pathOf`/digests/${args[0]}/send`)));
  digest
    .command("remove <id>")
    .description("stop sending it")
    .action(change("Removed.", ({ api, args }) => api("DELETE", pathOf`/digests/${args[0]}`)));
}

export function addQualityCommands(program: Command): void {
  const quality = program.command("quality").description("compare AI-assisted changes with the rest");

  withScopeOptions(
    quality
      .command("show", { isDefault: true })
      .description("the dashboard's figures, by default over 180 days"),
  )
    .option("--repo <slug>", "only this repository's changes")
    .option("--csv", "print CSV")
    .action(
      action<ScopeOptions & { repo?: string; csv?: boolean }>(async ({ api, output, options }) => {
        const query = queryOf({ ...scopeQuery(options), repository: options.repo });
        if (options.csv && !output.json) return printDownload(options.workspace, `/quality/export${query}`);
        const summary = await api<QualitySummary>("GET", `/quality${query}`);
        output.result(summary, describe(summary));
      }),
    );

  quality
    .command("rules")
    .description("print the marks, and what counts as a fix, as JSON")
    .option("--set <file>", "change the settings that this JSON or YAML file names")
    .action(
      action<{ set?: string }>(async ({ api, output, options }) => {
        if (options.set)
          return output.result(
            await api("PATCH", "/quality/rules", await readRules(options.set)),
            "Saved. Every change is being judged again.",
          );
        const rules = await api("GET", "/quality/rules");
        output.result(rules, JSON.stringify(rules, null, 2));
      }),
    );

  addDigestCommands(quality);
}
