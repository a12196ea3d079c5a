// How a case names documents: `source:path`, a path in any source, `source:folder/`, or `source:` for all of one.
import type { CaseSpec } from "./suite-format";

export interface Place {
  source: string;
  path: string;
}

export function parseReference(reference: string): { source: string | null; path: string } {
  const [, source, path = reference] = /^([a-z\d][\w.-]*):\s*(.*)$/i.exec(reference) ?? [];
  return {
    source: source?.toLowerCase() ?? null,
    path: path
      .normalize("NFC")
      .replaceAll("\\", "/")
      .replace(/^\.?\//, ""),
  };
}

export const isFolder = (path: string): boolean => path === "" || path.endsWith("/");

export function names(reference: string, document: Place): boolean {
  const { source, path } = parseReference(reference);
  return (
    (source ?? document.source) === document.source &&
    (isFolder(path) ? document.path.startsWith(path) : document.path === path)
  );
}

export const referenceTo = ({ source, path }: Place): string => `${source}:${path}`;

export function referencesOf({ expect, not_above, never, checks, filters }: CaseSpec): string[] {
  const source = filters.source ? [`${filters.source}:`] : [];
  return [...expect, ...not_above, ...never, ...checks.citations, ...checks.read_in_order, ...source];
}
