import type { Tx } from "@/lib/platform/db";
import { AppError } from "@/lib/platform/errors";
import type { Change } from "@/lib/platform/generated/client";
import { invalidField } from "@/lib/platform/input";

/** By the start of its own hash, or of any of its commits'. */
export async function findChange(
  tx: Tx,
  repository: { id: string; slug: string },
  start: string,
): Promise<Change> {
  const found = await tx.$queryRaw<Change[]>`
    SELECT DISTINCT ON (m.sha) c.* FROM (SELECT * FROM "ChangeCommit" WHERE sha >= ${start} AND sha < ${`${start}g`} OFFSET 0) AS m
    JOIN "Change" c ON c.id = m."changeId" JOIN "Verdict" v ON v."changeId" = c.id
    WHERE c."repositoryId" = ${repository.id} ORDER BY m.sha, m."viaPull", c.position`;
  if (found.length > 1)
    throw invalidField("sha", `Several commits start with ${start}. Give more of the hash.`);
  if (found[0]) return found[0];
  throw new AppError(
    "change_not_found",
    `No change of ${repository.slug} that has been read has the commit ${start}.`,
  );
}
