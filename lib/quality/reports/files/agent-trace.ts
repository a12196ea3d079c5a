import { z } from "zod";
import { parseInput } from "@/lib/platform/input";
import { tagSchema, type TagRow } from "../report-fields";
import { quoted, RowFault } from "./faults";
import type { FileRecord } from "./types";

const contributor = z.object({ type: z.string().trim() }).nullish();
const conversation = z.object({ contributor, ranges: z.array(z.object({ contributor })).nullish() });

/** The parts of an Agent Trace 0.1 record (https://agent-trace.dev) that a tag needs. */
const traceSchema = z.object({
  vcs: z.object({ type: z.string().trim().default("git"), revision: z.string().nullish() }).nullish(),
  tool: z.object({ name: z.string().nullish() }).nullish(),
  files: z.array(z.object({ conversations: z.array(conversation) })),
});

/** A range's own contributor overrides its conversation's. */
function hasAiContributor({ contributor: usual, ranges }: z.output<typeof conversation>): boolean {
  const contributors = ranges?.length ? ranges.map((range) => range.contributor ?? usual) : [usual];
  return contributors.some((one) => /^(?:ai|mixed)$/i.test(one?.type ?? ""));
}

/** A plain row may list files too, but has no `vcs` and no conversations. */
export function isAgentTrace({ entries }: FileRecord): boolean {
  const { vcs, files, version } = Object.fromEntries(entries);
  const isObject = (value: unknown): value is object => typeof value === "object" && value !== null;
  if (isObject(vcs)) return true;
  if (!Array.isArray(files)) return false;
  return files.length === 0
    ? version !== undefined
    : files.some((file) => isObject(file) && "conversations" in file);
}

/** Null when no AI contributed. */
export function tagOfTrace({ entries }: FileRecord): TagRow | null {
  const trace = traceSchema.safeParse(Object.fromEntries(entries));
  if (!trace.success) {
    throw new RowFault(`The Agent Trace record has no valid ${trace.error.issues[0]?.path.join(".")}.`);
  }
  const { vcs, tool, files } = trace.data;
  if (!files.some((file) => file.conversations.some(hasAiContributor))) return null;
  if (!vcs?.revision)
    throw new RowFault("The Agent Trace record has no vcs.revision, so it names no commit.");
  if (vcs.type.toLowerCase() !== "git") {
    throw new RowFault(
      `The Agent Trace record is for ${quoted(vcs.type)}. Only git revisions can be matched.`,
    );
  }
  return parseInput(tagSchema, {
    commit: vcs.revision,
    tool: tool?.name?.trim() || "other",
    origin: "agent-trace",
  });
}
