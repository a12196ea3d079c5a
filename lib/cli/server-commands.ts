import type { Command } from "commander";
import { plural } from "@/lib/platform/text";
import type { Launcher, Started } from "@/lib/runtime/start";
import { action } from "./action";
import { CliError } from "./output";

function welcome({ url, home, setupUrl }: Started): string {
  const lines = ["", `Colophon is running at ${url}`, `Its data is in ${home}. Ctrl-C stops it.`];
  if (setupUrl) lines.push("", "Create the first account with this one-time link:", `  ${setupUrl}`);
  return [...lines, ""].join("\n");
}

export function addServerCommands(program: Command, launcher: Launcher): void {
  program
    .command("start")
    .description("start the database, the web server and a worker")
    .option("--demo", "load the example company, in a workspace of its own")
    .action(
      action<{ demo?: boolean }>(async ({ output, options }) => {
        const { start } = await import("@/lib/runtime/start");
        const started = await start(launcher, options.demo === true, output.failure);
        output.result(
          { url: started.url, home: started.home, setup_url: started.setupUrl },
          welcome(started),
        );
      }),
    );

  program
    .command("worker")
    .description("run one more worker")
    .action(
      action(async ({ output }) => {
        await (await import("@/lib/runtime/run-worker")).runWorker();
        output.result({ ready: true }, "The worker is running. Ctrl-C stops it.");
      }),
    );

  program
    .command("status")
    .description("show whether the server is ready, and what work is left")
    .action(
      action(async ({ api, output }) => {
        const status = await api<{
          url: string;
          version: string;
          pending_jobs: number;
          pending_embeddings: number;
          embeddings: { error: string | null } | null;
        }>("GET", "/status").catch((error: CliError) => {
          throw new CliError(error.code, error.message, {
            ready: false,
            pending_jobs: null,
            pending_embeddings: null,
          });
        });
        output.result(
          status,
          [
            `Colophon ${status.version} is ready at ${status.url}, with ${plural(status.pending_jobs, "job")} pending.`,
            status.pending_embeddings > 0 &&
              `Still to be embedded: ${plural(status.pending_embeddings, "passage")}. Keywords find them meanwhile.`,
            status.embeddings?.error,
          ]
            .filter(Boolean)
            .join("\n"),
        );
      }),
    );
}
