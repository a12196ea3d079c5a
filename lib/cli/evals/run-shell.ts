import { spawn } from "node:child_process";

export interface Ended {
  /** Null if it exited with 0. */
  fault: string | null;
  /** The shell could not find or start the program. */
  notFound: boolean;
  stdout: string;
  stderr: string;
}

const KEPT_CHARACTERS = 2_000_000;

/** Runs a command line in a process group of its own, which is ended with it: an agent may leave servers behind. */
export function runShell(
  command: string,
  options: { cwd: string; env: NodeJS.ProcessEnv; seconds: number; input?: string },
): Promise<Ended> {
  const { cwd, env, seconds, input = "" } = options;
  const detached = process.platform !== "win32";
  const child = spawn(command, { cwd, env, shell: true, detached });
  const output = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"] as const)
    child[stream]
      .setEncoding("utf8")
      .on("data", (text: string) => (output[stream] = (output[stream] + text).slice(-KEPT_CHARACTERS)));
  // A command need not read its input.
  child.stdin.on("error", () => undefined).end(input);

  function endGroup(): void {
    try {
      if (child.pid) process.kill(detached ? -child.pid : child.pid, "SIGKILL");
    } catch {
      // It has ended by itself.
    }
  }
  const interrupt = (): never => (endGroup(), process.exit(130));
  process.once("SIGINT", interrupt).once("SIGTERM", interrupt);
  let late = false;
  const timer = setTimeout(() => ((late = true), endGroup()), seconds * 1000);

  return new Promise<Ended>((resolve, reject) => {
    child.on("error", reject).on("exit", () => {
      clearTimeout(timer);
      endGroup();
      // A process that left the group could hold the pipes open for ever.
      setTimeout(() => (child.stdout.destroy(), child.stderr.destroy()), 2000).unref();
    });
    child.on("close", (code, signal) => {
      const ending = late
        ? `Stopped after ${seconds} s.`
        : signal
          ? `Ended by ${signal}.`
          : `Exit code ${code}.`;
      resolve({ ...output, fault: code === 0 ? null : ending, notFound: code === 126 || code === 127 });
    });
  }).finally(() => process.off("SIGINT", interrupt).off("SIGTERM", interrupt));
}
