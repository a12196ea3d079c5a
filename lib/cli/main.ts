import { CommanderError } from "commander";
import { systemCodeOf } from "@/lib/platform/errors";
import { VERSION } from "@/lib/platform/version";
import type { Launcher } from "@/lib/runtime/start";
import { CliError, createOutput } from "./output";
import { createProgram } from "./program";

export async function main(args: string[], launcher: Launcher): Promise<void> {
  const output = createOutput(args.includes("--json"));
  // A reader such as `head` may leave before the output ends.
  process.stdout.on("error", (error) => {
    if (systemCodeOf(error) !== "EPIPE") throw error;
  });
  // Not a global option, which would swallow the `--version` of `source add`.
  if (args[0] === "--version") return output.result({ version: VERSION }, VERSION);
  try {
    await createProgram(launcher).parseAsync(args, { from: "user" });
  } catch (error) {
    if (error instanceof CommanderError) {
      // Commander has printed the help or the mistake already.
      if (error.exitCode !== 0 && output.json)
        output.result({ code: "invalid_input", error: error.message }, "");
      process.exitCode = error.exitCode === 0 ? 0 : 2;
      return;
    }
    output.failure(error);
    process.exitCode = error instanceof CliError ? error.exitCode : 1;
  }
}
