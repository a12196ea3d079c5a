import { mkdir, stat, writeFile } from "node:fs/promises";
import path from "node:path";
import { faultsOf, formatMeasure, HIDDEN_CASES, measureNames, measures } from "@/lib/evals/describe-case";
import type { RunView } from "@/lib/evals/runs/view-runs";
import type { SuiteSpec } from "@/lib/evals/suite-format";
import { messageOf } from "@/lib/platform/errors";
import { plural } from "@/lib/platform/text";
import { type Invocation, pathOf } from "../action";
import { findConnection } from "../client";
import { CliError } from "../output";
import { anchorCommand } from "./anchor-command";
import { junitOf } from "./junit";
import { namesFile, readSuites } from "./read-suite";
import { type AgentSetup, tryAgent } from "./try-agent";

export interface RunOptions {
  junit?: string;
  case?: string[];
  agent?: string;
  model?: string;
  prompt?: string;
  timeout?: number;
  template?: string;
  judgeUrl?: string;
  judgeModel?: string;
  trust?: boolean;
}
type Call = Invocation<RunOptions>;
type Chosen = Pick<SuiteSpec, "name" | "cases"> & { saved: boolean };

const DEFAULT_SECONDS = 600;
const MAX_SECONDS = 3 * 3600;
const wrongCall = (message: string): CliError => new CliError("invalid_input", message);

async function agentSetupOf(options: RunOptions): Promise<AgentSetup | null> {
  const {
    agent: command,
    timeout: seconds = DEFAULT_SECONDS,
    template,
    judgeUrl: url,
    judgeModel: model,
  } = options;
  if (command === undefined) {
    const stray = (
      ["model", "prompt", "timeout", "template", "judgeUrl", "judgeModel", "trust"] as const
    ).find((name) => name in options);
    if (stray)
      throw wrongCall(`--${stray.replace(/[A-Z]/, (letter) => `-${letter.toLowerCase()}`)} needs --agent.`);
    return null;
  }
  if (!command.trim()) throw wrongCall("--agent needs a command.");
  if (seconds < 1 || seconds > MAX_SECONDS)
    throw wrongCall(`--timeout must be from 1 to ${MAX_SECONDS} seconds.`);
  if (template && !(await stat(template).catch(() => null))?.isDirectory())
    throw wrongCall(`--template: ${template} is not a folder.`);
  if (!url !== !model) throw wrongCall("A judge needs both --judge-url and --judge-model.");
  if (url && !(URL.canParse(url) && /^https?:/i.test(url)))
    throw wrongCall("--judge-url must be an http(s) URL.");
  const judge = url && model ? { url, model, key: process.env.COLOPHON_JUDGE_KEY ?? null } : undefined;
  return { command: anchorCommand(command, template), seconds, template, judge };
}

async function chooseSuites({ api, args, options }: Call): Promise<Chosen[]> {
  const saved = async (): Promise<string[]> =>
    (await api<{ suites: { name: string; cases: number }[] }>("GET", "/evals/suites")).suites.flatMap(
      ({ name, cases }) => (cases > 0 ? name : []),
    );
  const chosen: Chosen[] = [];
  for (const argument of args.length > 0 ? args : await saved()) {
    if (args.length > 0 && (namesFile(argument) || (await stat(argument).catch(() => null))?.isDirectory()))
      chosen.push(...(await readSuites(argument)).map((suite) => ({ ...suite, saved: false })));
    else chosen.push({ ...(await api<SuiteSpec>("GET", pathOf`/evals/suites/${argument}`)), saved: true });
  }
  if (chosen.length === 0)
    throw new CliError(
      "suite_not_found",
      "No suite is saved. Name a YAML file, or save one with `colophon eval push`.",
    );
  const only = options.case;
  if (!only) return chosen;
  const unknown = only.find((name) => !chosen.some(({ cases }) => cases.some((spec) => spec.name === name)));
  if (unknown) throw wrongCall(`No case is named "${unknown}".`);
  return chosen
    .map((suite) => ({ ...suite, cases: suite.cases.filter(({ name }) => only.includes(name)) }))
    .filter(({ cases }) => cases.length > 0);
}

/** Anyone who may edit a saved suite could otherwise run commands on this machine. */
function requireTrust(
  { name, cases, saved }: Pick<Chosen, "name" | "cases" | "saved">,
  { trust }: RunOptions,
): void {
  const commands = cases.flatMap(({ checks }) => checks.commands);
  if (saved && commands.length > 0 && !trust)
    throw wrongCall(
      `The saved suite ${name} would run these on this machine. Add --trust to let it:\n${commands.map((command) => `  ${command}`).join("\n")}`,
    );
}

async function runAgent({ api, output, options }: Call, run: RunView, setup: AgentSetup): Promise<void> {
  const { url } = findConnection(options.workspace);
  for (const [index, { name, spec }] of run.cases.entries()) {
    output.progress(`${run.suite}: case ${index + 1} of ${run.cases.length}, ${name}…`);
    const trial = { case: name, seconds: setup.seconds + 60 };
    const { secret } = await api<{ secret: string }>("POST", pathOf`/evals/runs/${run.id}/trials`, trial);
    const { folder, ...answer } = await tryAgent(spec, setup, { url, secret });
    await api("POST", pathOf`/evals/runs/${run.id}/answers`, { case: name, ...answer });
    if (folder) console.error(`${name}: its folder is kept at ${folder}`);
    if (spec.checks.rubric && !setup.judge)
      console.error(`${name}: its rubric was not judged, since there is no --judge-url.`);
  }
}

async function runSuite(
  call: Call,
  { name, cases, saved }: Chosen,
  setup: AgentSetup | null,
): Promise<RunView> {
  const { api, options } = call;
  const agent = setup
    ? { model: options.model ?? "unnamed", prompt: options.prompt ?? "default" }
    : undefined;
  const whole = saved && !options.case;
  const { id, warnings } = await api<{ id: string; warnings: string[] }>("POST", "/evals/runs", {
    suite: name,
    cases: whole ? undefined : cases,
    agent,
  });
  for (const warning of warnings) console.error(`${name}: ${warning}`);
  const load = (): Promise<RunView> => api("GET", pathOf`/evals/runs/${id}`);
  if (!setup) return load();
  const run = await load();
  // The suite may have been edited since it was looked at.
  requireTrust({ name, saved, cases: run.cases.map(({ spec }) => spec) }, options);
  await runAgent(call, run, setup);
  return load();
}

export function describeRun({ id, suite, figures, cases, partial }: RunView): string {
  const lines = cases.flatMap((each) => [
    `${each.passed ? "pass" : "FAIL"}  ${each.name}${each.spec.critical ? " (critical)" : ""}`,
    ...(each.passed ? [] : faultsOf(each).map((fault) => fault.replace(/^/gm, "        "))),
  ]);
  const measured = measureNames.flatMap((name) =>
    figures[name] === null ? [] : `${measures[name]} ${formatMeasure(figures[name])}`,
  );
  const summary = [
    `${suite}: ${figures.passed} of ${plural(figures.cases, "case")} passed`,
    ...measured,
    plural(figures.leaks, "leak"),
  ];
  return [...lines, "", summary.join(" · "), ...(partial ? [HIDDEN_CASES] : []), `Run ${id}`].join("\n");
}

export async function runSuites(call: Call): Promise<void> {
  const { output, options } = call;
  const setup = await agentSetupOf(options);
  const suites = await chooseSuites(call);
  if (setup) for (const suite of suites) requireTrust(suite, options);
  const runs: RunView[] = [];
  for (const suite of suites) runs.push(await runSuite(call, suite, setup));

  // A run in which the caller may see no case has shown nothing.
  const passed = runs.every(({ figures }) => figures.cases > 0 && figures.passed === figures.cases);
  output.result({ passed, runs }, runs.map(describeRun).join("\n\n"));
  if (!passed) process.exitCode = 1;
  const file = options.junit;
  if (!file) return;
  await mkdir(path.dirname(file), { recursive: true })
    .then(() => writeFile(file, junitOf(runs)))
    .catch((error: unknown) => {
      console.error(`${file} cannot be written: ${messageOf(error)}`);
      process.exitCode = 1;
    });
}
