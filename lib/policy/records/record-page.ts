import { assemblyPath, policiesPath, statementPath } from "@/lib/platform/links";
import { keyOf } from "./codes";
import { codeOf, type RecordType, type Values } from "./record-types";

/** Where the console shows a record. */
export function recordPage(workspace: string, type: RecordType, values: Values): string {
  const code = codeOf(type, values);
  if (type === "statement") return statementPath(workspace, code);
  if (type === "assembly") return assemblyPath(workspace, code);
  const query = new URLSearchParams({ [type]: type === "term" ? code : keyOf(type, values) });
  return policiesPath(workspace, `/${type === "term" ? "glossary" : "controls"}?${query}`);
}
