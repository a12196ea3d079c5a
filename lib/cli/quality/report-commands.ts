import { spawnSync } from "node:child_process";
import path from "node:path";
import type { Command } from "commander";
import { plural } from "@/lib/platform/text";
import type { StoredCoverage } from "@/lib/quality/coverage/upload-coverage";
import { formatPercent } from "@/lib/quality/dashboard/format";
import type { Reported } from "@/lib/quality/reports/report-commands";
import { shortSha } from "@/lib/quality/vocabulary";
import { action, change, pathOf, queryOf } from "../action";
import { CliError } from "../output";
import { readBytes } from "../read-input";

interface CoverageOptions {
  repo: string;
  commit?: string;
  name?: string;
}

/** What git says of the checkout that the command runs in, if it runs in one. */
function askGit(...args: string[]): string | null {
  const { status, stdout } = spawnSync("git", ["rev-parse", ...args], { encoding: "utf8" });
  return status === 0 ? stdout.trim() : null;
}

function commitOf({ commit }: CoverageOptions): string {
  const found = askGit("--verify", "--end-of-options", `${commit ?? "HEAD"}^{commit}`) ?? commit;
  if (!found) throw new CliError("invalid_input", "This is not a git checkout, so give --commit.");
  return found;
}

function pathInCheckout(file: string): string | undefined {
  const root = askGit("--show-toplevel");
  const inside = root && file !== "-" ? path.relative(root, file).replaceAll(path.sep, "/") : "..";
  return inside.startsWith("..") ? undefined : inside;
}

function describeCoverage({ name, format, commit, files, lines, covered }: StoredCoverage): string {
  const share = `${formatPercent(covered / Math.max(1, lines))} of ${plural(lines, "line")} in ${plural(files, "file")}`;
  return `Stored ${name} (${format}) for ${shortSha(commit)}: ${share}.`;
}

function importing(route: string, noun: string): ReturnType<typeof action> {
  return action<{ repo: string }>(async ({ api, output, args: [file = "-"], options }) => {
    const body = new Blob([await readBytes(file)]);
    const result = await api<Reported>("POST", pathOf`/repositories/${options.repo}/${route}/import`, body);
    const waiting =
      result.waiting > 0 ? ` Waiting for a change that has not been read: ${result.waiting}.` : "";
    output.result(result, `Stored ${plural(result.stored, noun)}.${waiting}`);
  });
}

const ofRepository = (command: Command): Command =>
  command.requiredOption("--repo <slug>", "the repository's name");

export function addReportCommands(program: Command): void {
  ofRepository(
    program.command("coverage").description("send test coverage from CI").command("upload <files...>"),
  )
    .description("send a commit's lcov, Cobertura or JaCoCo reports")
    .option("--commit <sha>", "the commit that was tested (default: HEAD)")
    .option("--name <name>", "tells a commit's reports apart (default: the file's path in the checkout)")
    .action(
      action<CoverageOptions>(async ({ api, output, args: files, options }) => {
        if (options.name && files.length > 1)
          throw new CliError("invalid_input", "--name goes with one file.");
        const commit = commitOf(options);
        const stored: StoredCoverage[] = [];
        for (const file of files) {
          const inside = pathInCheckout(file);
          const name = options.name ?? inside ?? (files.length > 1 ? path.basename(file) : undefined);
          if (stored.some((earlier) => earlier.name === name))
            throw new CliError(
              "invalid_input",
              `Two reports are named ${name}. Send each by itself, with --name.`,
            );
          const route =
            pathOf`/repositories/${options.repo}/coverage` + queryOf({ commit, name, path: inside });
          const sent = api<StoredCoverage>("POST", route, new Blob([await readBytes(file)]));
          stored.push(
            await sent.catch((error: CliError) => {
              throw files.length > 1
                ? new CliError(error.code, `${file}: ${error.message}`, { stored })
                : error;
            }),
          );
        }
        output.result({ reports: stored }, stored.map(describeCoverage).join("\n"));
      }),
    );

  const defect = program.command("defect").description("tie incidents and bugs to changes");
  ofRepository(defect.command("import <file>"))
    .description("send a CSV or JSON file with an id, and a commit or a pull request, in each row")
    .action(importing("defects", "defect"));
  ofRepository(defect.command("withdraw <id>"))
    .description("take a reported defect back")
    .action(
      change<{ repo: string }>("Withdrawn.", ({ api, args, options }) =>
        api("DELETE", pathOf`/repositories/${options.repo}/defects/${args[0]}`),
      ),
    );

  const tag = program.command("tag").description("mark changes as AI-assisted from outside git");
  ofRepository(tag.command("import <file>"))
    .description("send a gateway's CSV or JSON, or Agent Trace records")
    .action(importing("tags", "tag"));
  ofRepository(tag.command("withdraw"))
    .description("take tags back")
    .option("--origin <origin>", "only those that it sent")
    .action(
      change<{ repo: string; origin?: string }>("Withdrawn.", ({ api, options: { repo, origin } }) =>
        api("DELETE", pathOf`/repositories/${repo}/tags`, { origin }),
      ),
    );
}
