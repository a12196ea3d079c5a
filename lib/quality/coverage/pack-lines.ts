import { deflateSync, inflateSync } from "node:zlib";
import type { CoverageReport } from "./types";

type Files = CoverageReport["files"];

/** Deflated JSON: for each file its path and its lines, each as the step from the last, negative if it never ran. */
export function packLines(files: Files): Uint8Array<ArrayBuffer> {
  const packed = [...files].map(([path, lines]) => {
    const numbers = [...lines.keys()].sort((a, b) => a - b);
    const steps = numbers.map(
      (line, index) => (line - (numbers[index - 1] ?? -1)) * (lines.get(line) ? 1 : -1),
    );
    return [path, steps];
  });
  return new Uint8Array(deflateSync(JSON.stringify(packed)));
}

export function unpackLines(bytes: Uint8Array): Files {
  const packed = JSON.parse(inflateSync(bytes).toString()) as [string, number[]][];
  return new Map(
    packed.map(([path, steps]) => {
      let line = -1;
      return [path, new Map(steps.map((step) => [(line += Math.abs(step)), step > 0]))];
    }),
  );
}

/** Adds a file's lines to those that are there. A line ran if any report says so. */
export function mergeLines(files: Files, path: string, lines: Map<number, boolean>): void {
  const merged = files.get(path);
  if (!merged) files.set(path, lines);
  else for (const [line, ran] of lines) merged.set(line, ran || merged.get(line) === true);
}
