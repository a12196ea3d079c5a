import { readdir, rm, stat } from "node:fs/promises";
import path from "node:path";
import { db } from "@/lib/platform/db";
import { historiesFolder } from "@/lib/quality/repositories/reach-repository";
import { reconcileIndexes } from "@/lib/search/maintain-index";
import { clonesFolder } from "@/lib/sources/location/open-version";
import { scratchRoot } from "@/lib/sources/location/scratch-folder";

const SYNCS_KEPT_PER_VERSION = 20;
const DAY_MS = 24 * 3600 * 1000;

async function removeOrphans(folder: string, countOwners: (id: string) => Promise<number>): Promise<void> {
  for (const id of await readdir(folder).catch(() => []))
    if ((await countOwners(id)) === 0) await rm(path.join(folder, id), { recursive: true, force: true });
}

/** Removes what nothing uses any more, and mends the indexes. Runs at each start, daily, and after a deletion. */
export async function housekeeping(): Promise<void> {
  await db().session.deleteMany({ where: { expiresAt: { lt: new Date() } } });
  // The last good sync stays however many have failed since, to say how old the served text is.
  await db().$executeRaw`
    DELETE FROM "Sync" WHERE "finishedAt" IS NOT NULL AND id IN (
      SELECT id FROM (SELECT id, row_number() OVER (PARTITION BY "versionId" ORDER BY "createdAt" DESC) AS age FROM "Sync") AS aged
      WHERE age > ${SYNCS_KEPT_PER_VERSION})
      AND id NOT IN (SELECT DISTINCT ON ("versionId") id FROM "Sync" WHERE state <> 'failed' ORDER BY "versionId", "createdAt" DESC)`;
  await removeOrphans(clonesFolder(), (id) => db().sourceVersion.count({ where: { id } }));
  await removeOrphans(historiesFolder(), (id) => db().repository.count({ where: { id } }));
  const yesterday = new Date(Date.now() - DAY_MS);
  await db().upload.deleteMany({ where: { versions: { none: {} }, createdAt: { lt: yesterday } } });
  for (const name of await readdir(scratchRoot()).catch(() => [])) {
    const folder = path.join(scratchRoot(), name);
    const found = await stat(folder).catch(() => null);
    if (found && found.mtime < yesterday) await rm(folder, { recursive: true, force: true });
  }
  await reconcileIndexes();
}
