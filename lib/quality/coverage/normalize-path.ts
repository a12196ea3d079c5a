import { posix } from "node:path";

function withoutFileScheme(path: string): string {
  if (!path.startsWith("file:/")) return path;
  const plain = path.replace(/^file:\/+(?=[a-z]:)|^file:\/*(?=\/)/i, "");
  try {
    return decodeURIComponent(plain);
  } catch {
    // Some tools put the scheme before a path without escaping it.
    return plain;
  }
}

/** One spelling for each file: forward slashes, a capital drive letter, and no `.` or inner `..`. */
export function normalizePath(path: string): string {
  const slashed = withoutFileScheme(path.trim().replaceAll("\\", "/"))
    .replace(/^\/\/\?\//, "")
    .replace(/^[a-z]:/, (drive) => drive.toUpperCase());
  return posix.normalize(slashed);
}

/** Takes a normalized path, from any system. */
export function isAbsolutePath(path: string): boolean {
  return /^(?:\/|[A-Z]:(?:\/|$))/.test(path);
}
