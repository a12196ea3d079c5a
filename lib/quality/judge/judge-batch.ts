import { unique } from "@/lib/platform/collections";
import { hashOf } from "@/lib/platform/crypto";
import { insertRows, type Tx } from "@/lib/platform/db";
import type { Change, Revert } from "@/lib/platform/generated/client";
import { coverageDeltas } from "../coverage/coverage-deltas";
import type { RepositoryRecord } from "../repositories/find-repository";
import type { Rules } from "../rules/rules";
import { bandOf } from "../vocabulary";
import { type Classified, classifier, type Marked } from "./classify";
import { judgeReview } from "./judge-review";
import { linkReverts, type Role } from "./link-reverts";
import { type Facts, loadFacts } from "./load-facts";
import { readRevertClaims } from "./revert-claims";
import { type Owners, ownersOfPaths, type ServiceRule } from "./services";
import { isFixTitle } from "./titles";
import { updateOutcomes } from "./update-outcomes";

/** A repository's rules, compiled once for many changes. */
export interface Judge {
  repository: RepositoryRecord;
  rules: Rules;
  classify(change: Marked): Classified;
  ownersOf(path: string): Owners;
}

export function judgeOf(repository: RepositoryRecord, rules: Rules): Judge {
  const { slug, team, serviceRules, codeowners } = repository;
  const ownersOf = ownersOfPaths({ slug, team: team.name, rules: serviceRules as ServiceRule[], codeowners });
  return { repository, rules, classify: classifier(rules), ownersOf };
}

function isFix({ change, pull }: Facts, { fix_words, fix_labels }: Rules): boolean {
  const labels = pull?.labels.map((label) => label.toLowerCase()) ?? [];
  return (
    isFixTitle(change.title, fix_words) || fix_labels.some((label) => labels.includes(label.toLowerCase()))
  );
}

/** A change whose paths are unknown, or that has none, counts for the repository itself. */
function placeOf(
  { paths }: Change,
  { ownersOf, repository }: Judge,
): { services: string[]; teams: string[] } {
  if (paths.length === 0) return { services: [repository.slug], teams: [repository.team.name] };
  const owners = paths.map(ownersOf);
  return {
    services: unique(owners.map(({ service }) => service)).sort(),
    teams: unique(owners.flatMap(({ teams }) => teams)).sort(),
  };
}

/** Works out the verdicts of changes, given oldest first, and the outcomes of those that they revert or blame. */
export async function judgeBatch(tx: Tx, judge: Judge, changes: Change[]): Promise<void> {
  const { repository, rules } = judge;
  const ids = changes.map(({ id }) => id);
  const deltaOf = await coverageDeltas(tx, repository.id, changes, judge.ownersOf);
  const roles = new Map<number, Role | null>();
  const reverts = new Map<string, Revert>();
  const verdicts: object[] = [];
  const updates: object[] = [];

  for (const facts of await loadFacts(tx, repository, changes)) {
    const { change, commits, pull, correction } = facts;
    const { id, at, size, touchesTests } = change;
    const verdict = correction ?? judge.classify(facts);
    const branches = [change.branch, pull?.branch].flatMap((branch) => branch ?? []);
    const members = commits.filter(({ viaPull }) => !viaPull);
    const linked = await linkReverts(tx, change, readRevertClaims(change.title, branches, members), roles);
    roles.set(id, linked.role);
    for (const revert of linked.reverts) reverts.set(`${id} ${revert.targetId}`, { changeId: id, ...revert });

    const undoes = linked.role === "revert" || linked.role === "reapply";
    const fixes = verdict.class !== "bot" && !undoes && isFix(facts, rules);
    updates.push({ id, role: linked.role, trace: fixes ? (change.trace ?? "waiting") : null });
    const place = placeOf(change, judge);
    verdicts.push({
      ...{
        changeId: id,
        repositoryId: repository.id,
        at,
        class: verdict.class,
        tools: verdict.tools,
        ...place,
      },
      ...{ band: bandOf(size), size, touchesTests, reverted: false, reported: false },
      kin: BigInt.asIntN(
        64,
        BigInt(`0x${hashOf([repository.id, place, verdict.class, verdict.tools])}`),
      ).toString(),
      unlinkedRevert: linked.role === "unlinked",
      defect: change.isBoundary ? null : false,
      ...judgeReview(change, pull, rules.read_lines_per_minute),
      ...(await deltaOf(change, place.services)),
    });
  }

  const formerTargets = await tx.$queryRaw<{ id: number }[]>`
    DELETE FROM "Revert" WHERE "changeId" = ANY(${ids}::int[]) RETURNING "targetId" AS id`;
  await insertRows(tx, "Revert", [...reverts.values()]);
  await tx.$executeRaw`DELETE FROM "Verdict" WHERE "changeId" = ANY(${ids}::int[])`;
  await insertRows(tx, "Verdict", verdicts);
  await tx.$executeRaw`
    UPDATE "Change" c SET stale = false, role = u.role, trace = u.trace,
      "blamesSha" = CASE WHEN u.trace IS NOT NULL THEN c."blamesSha" END
    FROM json_to_recordset(${JSON.stringify(updates)}::json) AS u(id int, role text, trace text)
    WHERE c.id = u.id AND c.id = ANY(${ids}::int[])`;
  await updateOutcomes(tx, repository.id, rules, {
    ids: [
      ...ids,
      ...formerTargets.map(({ id }) => id),
      ...[...reverts.values()].map(({ targetId }) => targetId),
    ],
    fixes: changes.filter(({ trace }) => trace !== null),
  });
}
