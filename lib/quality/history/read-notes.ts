import type { GitContext } from "@/lib/ingest/connectors/git/run-git";
import { storable } from "@/lib/ingest/formats/decode";
import { unique } from "@/lib/platform/collections";
import { listFiles } from "./objects";

export const MAX_NOTE_BYTES = 8 * 1024 * 1024;

/** The blob of each note, by the commit that it is about. Git spreads many notes over folders. */
export async function listNotes(git: GitContext, notesHead: string): Promise<Map<string, string>> {
  const files = [...(await listFiles(git, notesHead))];
  const notes = files.map(([path, blob]) => [path.replaceAll("/", ""), blob] as const);
  return new Map(notes.filter(([sha]) => /^[\da-f]{40,64}$/.test(sha)));
}

/** The agents that a git-ai note names in the JSON after its `---` line. Any other note names none. */
export function agentsOfNote(note: string): string[] {
  const divider = /^---[ \t\r]*$/m.exec(note);
  const agents: string[] = [];
  if (!divider) return agents;
  try {
    JSON.parse(note.slice(divider.index + 3), (key, value: { tool?: unknown } | null) => {
      if (key === "agent_id" && typeof value?.tool === "string") agents.push(value.tool);
      return value;
    });
  } catch {
    return [];
  }
  return unique(agents.map((agent) => storable(agent.slice(0, 100)).trim())).filter(Boolean);
}
