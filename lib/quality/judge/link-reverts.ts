import { likeEscaped, type Prisma, type Tx } from "@/lib/platform/db";
import type { RevertClaims } from "./revert-claims";

export type Role = "revert" | "reapply" | "unlinked";

interface Target {
  id: number;
  role: string | null;
}

export interface Linked {
  role: Role | null;
  reverts: { targetId: number; foundBy: string }[];
}

interface Claimant {
  repositoryId: string;
  position: number;
}

const select = { id: true, role: true };
const newestFirst = { position: "desc" } as const;

const earlierThan = ({ repositoryId, position }: Claimant): Prisma.ChangeWhereInput => ({
  repositoryId,
  position: { lt: position },
});

function byHash(tx: Tx, { repositoryId, position }: Claimant, { hashes }: RevertClaims): Promise<Target[]> {
  if (hashes.length === 0) return Promise.resolve([]);
  // A commit that two pull requests list belongs to the change that git puts it in.
  return tx.$queryRaw`
    SELECT DISTINCT found.id, found.role FROM unnest(${hashes}::text[]) AS hash, LATERAL (
      SELECT c.id, c.role FROM (
        SELECT * FROM "ChangeCommit" WHERE sha >= hash AND sha < hash || 'g' OFFSET 0) AS m
      JOIN "Change" c ON c.id = m."changeId"
      WHERE c."repositoryId" = ${repositoryId} AND c.position < ${position}
      ORDER BY m."viaPull", c.position LIMIT 1) AS found`;
}

async function byNumber(tx: Tx, change: Claimant, { numbers }: RevertClaims): Promise<Target[]> {
  const targets: Target[] = [];
  for (const number of numbers) {
    const where = earlierThan(change);
    // All of a rebased pull request is reverted. Without the forge's word, the latest of that number is.
    const ofPull = await tx.change.findMany({ where: { ...where, pullNumber: number }, select });
    if (ofPull.length > 0) {
      targets.push(...ofPull);
      continue;
    }
    const titled = await tx.change.findMany({
      where: { ...where, number },
      select: { ...select, position: true },
    });
    targets.push(...titled.sort((a, b) => b.position - a.position).slice(0, 1));
  }
  return targets;
}

async function byTitle(tx: Tx, change: Claimant, { title }: RevertClaims): Promise<Target[]> {
  if (!title) return [];
  // The cut may have fallen inside the title's own `(#N)`.
  const start = title.text.replace(/ ?(\(#?\d*\)?)?$/, "");
  const candidates = await tx.change.findMany({
    where: { ...earlierThan(change), title: title.isCut ? { startsWith: likeEscaped(start) } : title.text },
    select: { ...select, title: true, number: true },
    orderBy: newestFirst,
  });
  return candidates
    .filter((each) => `${each.title} (#${each.number ?? ""})`.startsWith(title.text))
    .slice(0, 1);
}

/** `rolesAhead` holds the roles of earlier changes that are not stored yet. */
export async function linkReverts(
  tx: Tx,
  change: Claimant,
  claims: RevertClaims,
  rolesAhead: Map<number, Role | null>,
): Promise<Linked> {
  if (claims.isTitledReapply) return { role: "reapply", reverts: [] };
  for (const [foundBy, find] of Object.entries({ hash: byHash, number: byNumber, title: byTitle })) {
    const targets = await find(tx, change, claims);
    if (targets.length === 0) continue;
    if (targets.every(({ id, role }) => (rolesAhead.has(id) ? rolesAhead.get(id) : role) === "revert"))
      return { role: "reapply", reverts: [] };
    return { role: "revert", reverts: targets.map(({ id }) => ({ targetId: id, foundBy })) };
  }
  return { role: claims.isTitledRevert ? "unlinked" : null, reverts: [] };
}
