import { setTimeout as sleep } from "node:timers/promises";
import type { Caller } from "@/lib/access/principal";
import { runCommand } from "@/lib/commands/run-command";
import { uploadCoverage } from "@/lib/quality/coverage/upload-coverage";
import { reportDefects } from "@/lib/quality/reports/report-commands";
import { getRepository } from "@/lib/quality/repositories/list-repositories";
import { addRepository } from "@/lib/quality/repositories/repository-commands";
import { isBusy } from "@/lib/quality/repositories/repository-state";
import { inventHistory, type InventedCommit } from "./invent-history";
import { writeHistory } from "./write-history";

const repository = "freight";
const [FEATURES, DAYS] = [1400, 200];
/** The company has sent coverage only for so many of its latest commits. */
const COVERED = 100;

/** An lcov report that gives each service the share of tested lines that the commits up to there add up to. */
function lcovOf(commits: InventedCommit[]): Buffer {
  const services = new Map<string, { path: string; lines: number; tested: number }>();
  for (const { adds, files } of commits) {
    if (!adds) continue;
    const { path = Object.keys(files)[0] ?? "", lines = 0, tested = 0 } = services.get(adds.service) ?? {};
    services.set(adds.service, { path, lines: lines + adds.lines, tested: tested + adds.tested });
  }
  const records = [...services.values()].map(({ path, lines, tested }) => {
    const counts = Array.from({ length: lines }, (_, line) => `DA:${line + 1},${line < tested ? 1 : 0}\n`);
    return `SF:${path}\n${counts.join("")}end_of_record\n`;
  });
  return Buffer.from(records.join(""));
}

/** Writes a git history, and has it read as any other repository is. */
export async function loadExampleHistory(caller: Caller, gitDir: string, signal: AbortSignal): Promise<void> {
  const commits = [...inventHistory(FEATURES, DAYS, Date.now())];
  const shas = await writeHistory(gitDir, commits);
  // It never grows, so reading it again would only let its changes age out of the dashboard.
  await runCommand(addRepository, caller, {
    name: repository,
    location: gitDir,
    team: "platform",
    sync_every_hours: 0,
  });

  const incidents = commits.filter(({ fixes }) => fixes !== undefined && fixes % 3 === 0);
  await runCommand(reportDefects, caller, {
    repository,
    defects: incidents.map(({ fixes, at }, index) => ({
      ...{ id: `INC-${index + 101}`, kind: "incident", title: "An example incident", pull: fixes },
      at: new Date(at).toISOString(),
    })),
  });
  const first = commits.length - COVERED;
  for (const [index, commit] of shas.slice(first).entries())
    await runCommand(uploadCoverage(lcovOf(commits.slice(first - COVERED, first + index + 1))), caller, {
      repository,
      commit,
    });
  while (isBusy(await getRepository(caller.principal, repository))) await sleep(200, undefined, { signal });
}
