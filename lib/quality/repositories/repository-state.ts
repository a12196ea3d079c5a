import { plural } from "@/lib/platform/text";

/** `tracing` once the changes are classified, while fixes or pull requests are still being read. */
export type RepositoryState = "queued" | "reading" | "tracing" | "ready" | "failed";

export interface Progress {
  state: RepositoryState;
  /** Of the changes being read, or of the fixes being traced. */
  progress: { done: number; total: number } | null;
}

export const isBusy = ({ state }: Progress): boolean => state !== "ready" && state !== "failed";

export function describeProgress({ state, progress }: Progress): string {
  const count = (noun: string): string =>
    progress ? `${progress.done.toLocaleString("en")} of ${plural(progress.total, noun)}` : "";
  const words: Record<RepositoryState, string> = {
    queued: "Queued",
    reading: progress ? `Reading ${count("change")}` : "Fetching",
    tracing: progress ? `Tracing ${count("fix")}` : "Finishing",
    ready: "Ready",
    failed: "Failed",
  };
  return words[state];
}
