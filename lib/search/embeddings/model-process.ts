import { type ChildProcess, fork } from "node:child_process";
import { constants, setPriority } from "node:os";
import { ensureModelFiles } from "./model-files";

interface Waiting {
  resolve(vector: Float32Array): void;
  reject(error: Error): void;
}

let checking: Promise<string> | undefined;
const checkedFolder = (): Promise<string> =>
  (checking ??= ensureModelFiles().finally(() => (checking = undefined)));

/** The local model in a process that starts when it is needed, and ends when it has been idle. */
export class ModelProcess {
  private child: Promise<ChildProcess> | undefined;
  private readonly waiting = new Map<number, Waiting>();
  private lastId = 0;
  private idle: NodeJS.Timeout | undefined;

  constructor(private readonly options: { idleMs: number; background: boolean }) {}

  async embed(text: string): Promise<Float32Array> {
    const child = await (this.child ??= this.start().catch((error: unknown) => {
      this.child = undefined;
      throw error;
    }));
    clearTimeout(this.idle);
    child.channel?.ref();
    const id = ++this.lastId;
    try {
      return await new Promise((resolve, reject) => {
        this.waiting.set(id, { resolve, reject });
        child.send({ id, text }, (error) => error && reject(error));
      });
    } finally {
      this.waiting.delete(id);
      if (this.waiting.size === 0 && child.connected) this.rest(child);
    }
  }

  private rest(child: ChildProcess): void {
    child.channel?.unref();
    this.idle = setTimeout(() => {
      child.removeAllListeners("exit");
      this.child = undefined;
      if (child.connected) child.disconnect();
    }, this.options.idleMs).unref();
  }

  private async start(): Promise<ChildProcess> {
    const script = process.env.COLOPHON_EMBEDDER_SCRIPT;
    if (!script) throw new Error("The launcher did not say where the model's script is.");
    const child = fork(script, [await checkedFolder()], {
      serialization: "advanced",
      execArgv: ["--max-semi-space-size=2"],
      stdio: ["ignore", "ignore", "pipe", "ipc"],
    });
    if (this.options.background && child.pid) setPriority(child.pid, constants.priority.PRIORITY_LOW);
    let said = "";
    child.stderr?.on("data", (chunk) => (said = `${said}${chunk}`.slice(-4000)));
    (child.stderr as { unref?(): void } | null)?.unref?.();
    child.unref();

    const fail = (cause: unknown): void => {
      clearTimeout(this.idle);
      this.child = undefined;
      const reason = /^\w*Error.*$/m.exec(said)?.[0] ?? String(cause);
      for (const { reject } of this.waiting.values()) reject(new Error(`The local model stopped: ${reason}`));
    };
    child.on("message", ({ id, vector }: { id: number; vector: Float32Array }) =>
      this.waiting.get(id)?.resolve(vector),
    );
    return child.on("error", fail).on("exit", (code, signal) => fail(signal ?? `exit code ${code}`));
  }
}
