import { inBatches } from "@/lib/platform/collections";
import { db, insertRows, transaction } from "@/lib/platform/db";
import type { Repository } from "@/lib/platform/generated/client";
import { readBlobs, unlessGitFails } from "../history/objects";
import type { History } from "../history/open-history";
import { agentsOfNote, listNotes, MAX_NOTE_BYTES } from "../history/read-notes";
import { lockChanges } from "../repositories/find-repository";

const NOTES_A_BATCH = 200;

/** Reads the git-ai notes that are new or changed, and says how many of them git could not give. */
export async function storeNotes({ git, notesHead }: History, repository: Repository): Promise<number> {
  if (notesHead === repository.notesHead) return 0;
  const repositoryId = repository.id;
  const notes = notesHead ? await unlessGitFails(listNotes(git, notesHead)) : new Map<string, string>();
  if (!notes) return 1;
  const rows = await db().commitNote.findMany({ where: { repositoryId }, select: { sha: true, blob: true } });
  const stored = new Map(rows.map(({ sha, blob }) => [sha, blob]));
  const changed = [...new Set([...notes.keys(), ...stored.keys()])].filter(
    (sha) => notes.get(sha) !== stored.get(sha),
  );

  let unread = 0;
  for (const shas of inBatches(changed, NOTES_A_BATCH)) {
    const wanted = shas.flatMap((sha) => notes.get(sha) ?? []);
    const texts = await readBlobs(git, wanted, MAX_NOTE_BYTES);
    const read = shas.flatMap((sha) => {
      const [blob = "", text] = [notes.get(sha), texts.get(notes.get(sha) ?? "")];
      return text ? { repositoryId, sha, blob, agents: agentsOfNote(text.toString()) } : [];
    });
    unread += wanted.length - read.length;
    await transaction(async (tx) => {
      if (!(await lockChanges(tx, repositoryId))) return;
      await tx.commitNote.deleteMany({ where: { repositoryId, sha: { in: shas } } });
      await insertRows(tx, "CommitNote", read);
      await tx.$executeRaw`
        UPDATE "Change" SET stale = true WHERE "repositoryId" = ${repositoryId} AND NOT stale
          AND id = ANY(ARRAY(SELECT "changeId" FROM "ChangeCommit" WHERE sha = ANY(${shas}::text[])))`;
    });
  }
  return unread;
}
