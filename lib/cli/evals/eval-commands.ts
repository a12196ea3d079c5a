import type { Command } from "commander";
import { formatMeasure } from "@/lib/evals/describe-case";
import type { Comparison } from "@/lib/evals/runs/compare-runs";
import type { CaseView, RunSummary, RunView } from "@/lib/evals/runs/view-runs";
import type { SourceScore } from "@/lib/evals/source-scores";
import type { SuiteSpec } from "@/lib/evals/suite-format";
import type { SuiteSummary } from "@/lib/evals/suites/list-suites";
import { plural } from "@/lib/platform/text";
import { action, change, commaList, listing, pathOf, queryOf, wholeNumber } from "../action";
import { minuteOf, table } from "../output";
import type { RunOptions } from "./run-suites";

const passedOf = ({ figures }: RunSummary): string => `${figures.passed} of ${figures.cases}`;

function outcomeOf(view: Pick<CaseView, "passed" | "retrieval"> | null): string {
  if (!view) return "";
  return `${view.passed ? "pass" : "fail"}${view.retrieval.rank ? `, rank ${view.retrieval.rank}` : ""}`;
}

function addRunCommands(group: Command): void {
  group
    .command("run [suite...]")
    .description(
      "run YAML files, folders of them or saved suites (default: all that are saved); exit 1 if a case fails",
    )
    .option("--junit <file>", "also write the results as JUnit XML")
    .option("--case <names>", "only these cases", commaList)
    .option("--agent <command>", "run this on each task, in a scratch folder, and check its answer")
    .option("--model <label>", "the agent's model, to compare runs by")
    .option("--prompt <label>", "the agent's prompt, to compare runs by")
    .option("--timeout <seconds>", "for the agent and for each command (default: 600)", wholeNumber)
    .option("--template <folder>", "what each scratch folder starts with")
    .option("--judge-url <url>", "an OpenAI-compatible API for rubrics; its key is COLOPHON_JUDGE_KEY")
    .option("--judge-model <name>", "the judge's model")
    .option("--trust", "let a saved suite's commands run on this machine")
    .action(action<RunOptions>(async (call) => (await import("./run-suites")).runSuites(call)));

  group
    .command("runs [suite]")
    .description("list the latest runs")
    .action(
      listing<RunSummary>(([suite]) => `/evals/runs${queryOf({ suite })}`, "runs", {
        ID: ({ id }) => id,
        SUITE: ({ suite }) => suite,
        STARTED: ({ started_at }) => minuteOf(started_at),
        OF: ({ kind, model, prompt }) => (kind === "answers" ? `${model}, ${prompt}` : kind),
        PASSED: passedOf,
        NDCG: ({ figures }) => formatMeasure(figures.ndcg),
        LEAKS: ({ figures }) => figures.leaks,
      }),
    );

  group
    .command("show <run>")
    .description("show a run, case by case")
    .action(
      action(async ({ api, output, args }) => {
        const run = await api<RunView>("GET", pathOf`/evals/runs/${args[0]}`);
        output.result(run, (await import("./run-suites")).describeRun(run));
      }),
    );

  group
    .command("compare <earlier> <later>")
    .description("compare two runs, case by case")
    .action(
      action(async ({ api, output, args }) => {
        const compared = await api<Comparison>(
          "GET",
          pathOf`/evals/runs/${args[1]}/comparison?with=${args[0]}`,
        );
        const rows = compared.cases.map((each) => [
          each.name,
          each.change,
          outcomeOf(each.before),
          outcomeOf(each.after),
        ]);
        const summary = `Passed: ${passedOf(compared.before)}, then ${passedOf(compared.after)}.`;
        output.result(
          compared,
          `${table(["CASE", "CHANGE", "EARLIER", "LATER"], rows, "No cases.")}\n\n${summary}`,
        );
      }),
    );
}

export function addEvalCommands(program: Command): void {
  const group = program.command("eval").description("evaluate sources, retrieval and agents' answers");
  addRunCommands(group);

  group
    .command("push <file...>")
    .description("save suites from YAML files or folders, for the gate and the schedule")
    .action(
      action(async ({ api, output, args }) => {
        const { readSuites } = await import("./read-suite");
        const saved: { suite: string; cases: number; warnings: string[] }[] = [];
        for (const { name, ...suite } of (await Promise.all(args.map(readSuites))).flat())
          saved.push(await api("PUT", pathOf`/evals/suites/${name}`, suite));
        for (const { suite, warnings } of saved)
          for (const warning of warnings) console.error(`${suite}: ${warning}`);
        output.result(
          saved,
          saved.map(({ suite, cases }) => `Saved ${suite}, with ${plural(cases, "case")}.`).join("\n"),
        );
      }),
    );

  group
    .command("pull <suite>")
    .description("print a saved suite as YAML")
    .action(
      action(async ({ api, output, args }) => {
        const suite = await api<SuiteSpec>("GET", pathOf`/evals/suites/${args[0]}`);
        output.result(suite, (await import("@/lib/evals/suite-yaml")).writeSuite(suite).trimEnd());
      }),
    );

  group
    .command("list")
    .description("list the saved suites")
    .action(
      listing<SuiteSummary>("/evals/suites", "suites", {
        SUITE: ({ name }) => name,
        CASES: ({ cases }) => cases,
        GATE: ({ gate }) => (gate ? "yes" : "no"),
        "LAST RUN": ({ last_run }) => minuteOf(last_run?.started_at ?? null),
        PASSED: ({ last_run }) => (last_run ? passedOf(last_run) : ""),
      }),
    );

  group
    .command("delete <suite>")
    .description("delete a saved suite and its runs")
    .action(change("Deleted.", ({ api, args }) => api("DELETE", pathOf`/evals/suites/${args[0]}`)));

  group
    .command("sources")
    .description("list each source's quality score, and what lowers it")
    .action(
      listing<SourceScore>("/evals/sources", "sources", {
        SOURCE: ({ source }) => source,
        SCORE: ({ score }) => score,
        "LOWERED BY": ({ deductions }) =>
          deductions.map(({ flaw, points }) => `${flaw.replaceAll("_", " ")} -${points}`).join(", "),
      }),
    );
}
