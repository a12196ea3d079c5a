import { parseInput } from "@/lib/platform/input";
import { tagSchema, type TagRow } from "../report-fields";
import { isAgentTrace, tagOfTrace } from "./agent-trace";
import { tagColumns } from "./columns";
import { fieldTexts } from "./field-texts";
import { parseTarget } from "./parse-target";
import { readRows } from "./read-rows";
import type { FileRecord, FileRows } from "./types";

function tagOf(record: FileRecord, project?: string): TagRow {
  const { commit, pull, ...fields } = fieldTexts(record, tagColumns);
  return parseInput(tagSchema, { ...fields, ...parseTarget({ commit, pull }, project) });
}

/** Reads which changes AI tools helped with: CSV, JSON or JSON Lines, the last two also of Agent Trace. */
export function readTags(bytes: Uint8Array, project?: string): Promise<FileRows<TagRow>> {
  const traced = new Set<string>();
  return readRows(bytes, tagColumns, (record) => {
    if (!isAgentTrace(record)) return tagOf(record, project);
    const tag = tagOfTrace(record);
    // Tools write a record for each edit, so one commit has many.
    const key = `${tag?.commit} ${tag?.tool}`;
    if (!tag || traced.has(key)) return null;
    traced.add(key);
    return tag;
  });
}
