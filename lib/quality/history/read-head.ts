import { type GitContext, runGit } from "@/lib/ingest/connectors/git/run-git";
import { codeownersPlaces, maxCodeownersBytes } from "@/lib/ingest/connectors/owners/suggest-owners";
import { decode, storable } from "@/lib/ingest/formats/decode";
import { listFiles, LONG_RUN, readBlobs, unlessGitFails } from "./objects";

const guideName = /(^|\/)(AGENTS|CLAUDE)\.md$/i;

/** An AGENTS.md or a CLAUDE.md. */
export interface Guide {
  path: string;
  id: string;
  /** When it last changed, in ISO 8601. Null if the history cannot tell. */
  at: string | null;
}

async function lastChangeOf(git: GitContext, head: string, path: string): Promise<string | null> {
  const args = ["log", "-1", "--first-parent", "--format=%ct", head, "--", `:(literal)${path}`];
  const seconds = Number((await unlessGitFails(runGit(git, args, LONG_RUN)))?.toString());
  return seconds ? new Date(seconds * 1000).toJSON() : null;
}

async function readCodeowners(git: GitContext, files: Map<string, string>): Promise<string | null> {
  const id = codeownersPlaces.map((place) => files.get(place)).find(Boolean);
  const bytes = id && (await readBlobs(git, [id], maxCodeownersBytes)).get(id);
  const decoded = bytes && (await decode(bytes, {}, false).catch(() => null));
  return decoded ? storable(decoded.text) : null;
}

/** What the head's tree says of owners and of guides for agents. Null if the tree is missing. */
export async function readHead(
  git: GitContext,
  head: string,
  known: Guide[],
): Promise<{ codeowners: string | null; guides: Guide[] } | null> {
  const files = await unlessGitFails(listFiles(git, head));
  if (!files) return null;
  const guides: Guide[] = [];
  for (const [path, id] of files) {
    if (!guideName.test(path)) continue;
    const same = known.find((guide) => guide.path === path && guide.id === id);
    guides.push(same ?? { path, id, at: await lastChangeOf(git, head, path) });
  }
  return { codeowners: await readCodeowners(git, files), guides };
}
