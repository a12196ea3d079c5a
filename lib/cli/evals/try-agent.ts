import { rm, writeFile } from "node:fs/promises";
import path from "node:path";
import { stripVTControlCharacters } from "node:util";
import { type CheckResult, MAX_DETAIL } from "@/lib/evals/answers/answer-record";
import { parseReference } from "@/lib/evals/references";
import { hasText } from "@/lib/evals/retrieval/score-case";
import type { CaseSpec } from "@/lib/evals/suite-format";
import { CliError } from "../output";
import { askJudge, type Judge } from "./ask-judge";
import { type Ended, runShell } from "./run-shell";
import { addedLines, makeScratch, readTexts } from "./scratch-folder";

export interface AgentSetup {
  command: string;
  seconds: number;
  template?: string;
  judge?: Judge;
}

const MCP_CONFIG = ".mcp.json";

/** Nothing of the runner's own access: the agent has the trial's secret instead. */
function environmentFor(task: string, url: string, secret: string): NodeJS.ProcessEnv {
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith("COLOPHON_"));
  return {
    ...(Object.fromEntries(inherited) as NodeJS.ProcessEnv),
    COLOPHON_URL: url,
    COLOPHON_KEY: secret,
    COLOPHON_TASK: task,
  };
}

function endOf({ fault, stdout, stderr }: Ended): Pick<CheckResult, "passed" | "detail"> {
  const said = `${stdout}\n${stderr}`.trim().slice(-800);
  return { passed: fault === null, detail: fault ? `${fault}\n${said}`.trim() : undefined };
}

/** By its path, or by the url that search gave. */
function cites(answer: string, reference: string): boolean {
  const { path: cited, source } = parseReference(reference);
  return [cited || `${source}`, cited.split("/").map(encodeURIComponent).join("/")].some(
    (form) => form && answer.includes(form),
  );
}

/** What Postgres can store, and a terminal can show. */
function tidied(check: CheckResult, secret: string): CheckResult {
  const detail =
    check.detail && stripVTControlCharacters(check.detail).replaceAll(secret, "…").slice(0, MAX_DETAIL);
  return { ...check, detail: detail?.replace(/\0|\p{Surrogate}/gu, "") };
}

/** Runs the agent on one task, then the checks that need its folder. A failed answer's folder is kept. */
export async function tryAgent(
  { task, checks: wanted }: CaseSpec,
  setup: AgentSetup,
  { url, secret }: { url: string; secret: string },
): Promise<{ checks: CheckResult[]; seconds: number; folder: string | null }> {
  const folder = await makeScratch(setup.template);
  const server = { type: "http", url: `${url}/mcp`, headers: { Authorization: `Bearer ${secret}` } };
  await writeFile(path.join(folder, MCP_CONFIG), JSON.stringify({ mcpServers: { colophon: server } }), {
    mode: 0o600,
  });
  const before = await readTexts(folder);

  const shell = { cwd: folder, env: environmentFor(task, url, secret), seconds: setup.seconds };
  const startedAt = performance.now();
  const ended = await runShell(setup.command, { ...shell, input: task });
  if (ended.notFound) {
    await rm(folder, { recursive: true, force: true });
    throw new CliError(
      "invalid_input",
      `--agent could not be run in its scratch folder: ${ended.stderr.trim().slice(-300)}`,
    );
  }
  const seconds = Math.round((performance.now() - startedAt) / 100) / 10;
  const files = addedLines(before, await readTexts(folder));
  const answer = [
    stripVTControlCharacters(ended.stdout),
    ...files.map(([name, text]) => `File ${name}:\n${text}`),
  ].join("\n\n");

  const checks: CheckResult[] = [
    { kind: "agent", subject: "", ...endOf(ended) },
    ...wanted.required.map((subject) => ({
      kind: "required" as const,
      subject,
      passed: hasText(answer, subject),
    })),
    ...wanted.banned.map((subject) => ({
      kind: "banned" as const,
      subject,
      passed: !hasText(answer, subject),
    })),
    ...wanted.citations.map((subject) => ({
      kind: "citation" as const,
      subject,
      passed: cites(answer, subject),
    })),
  ];
  // Without the secret, so that a check's own calls are not taken for the agent's.
  const checking = { ...shell, env: { ...shell.env, COLOPHON_KEY: undefined }, input: ended.stdout };
  for (const subject of wanted.commands)
    checks.push({ kind: "command", subject, ...endOf(await runShell(subject, checking)) });
  if (wanted.rubric && !ended.fault) {
    // Skipping it must not pass a case that has nothing else to check.
    const passed = checks.length > 1 || wanted.read_in_order.length > 0;
    const skipped = {
      kind: "rubric",
      subject: wanted.rubric,
      passed,
      unjudged: true,
      detail: "There was no --judge-url.",
    } as const;
    checks.push(
      setup.judge
        ? await askJudge(setup.judge, task, wanted.rubric, answer.replaceAll(secret, "…"))
        : skipped,
    );
  }

  const passed = checks.every((check) => check.passed);
  await rm(passed ? folder : path.join(folder, MCP_CONFIG), { recursive: true, force: true });
  return { checks: checks.map((check) => tidied(check, secret)), seconds, folder: passed ? null : folder };
}
