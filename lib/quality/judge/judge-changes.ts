import { hashOf } from "@/lib/platform/crypto";
import { transaction, type Tx } from "@/lib/platform/db";
import type { Change } from "@/lib/platform/generated/client";
import { lockChanges } from "../repositories/find-repository";
import { loadRules } from "../rules/load-rules";
import { marksInForce } from "../rules/rules";
import { type Judge, judgeBatch, judgeOf } from "./judge-batch";
import { linkPulls } from "./link-pulls";
import { linkReports } from "./link-reports";

const BATCH = 2000;
const PULLS_A_BATCH = 300;

/** Raise it when the code reads the same history differently, and every verdict is worked out again. */
const JUDGE_VERSION = 1;

/** Notes on the repository how far its defects are known. */
export async function noteHorizons(tx: Tx, id: string): Promise<void> {
  await tx.$executeRaw`
    UPDATE "Repository" SET
      ("untracedFrom", "untracedUntil") = (
        SELECT min(at), max(at) FROM "Change" WHERE "repositoryId" = ${id} AND trace = 'waiting'),
      "reportsFrom" = (SELECT min(v.at) FILTER (WHERE v.reported) FROM "ChangeReport" r JOIN "Verdict" v USING ("changeId")
        WHERE r."repositoryId" = ${id} AND r.kind <> 'tag')
    WHERE id = ${id}`;
}

async function noteCounts(tx: Tx, id: string): Promise<void> {
  await tx.$executeRaw`
    UPDATE "Repository" SET ("changeCount", "aiCount", "unsizedCount") = (
      SELECT count(*), count(*) FILTER (WHERE class = 'ai'), count(*) - count(size) FROM "Verdict" WHERE "repositoryId" = ${id})
    WHERE id = ${id}`;
}

/** Brings every verdict of a repository up to date, a batch to a transaction. It ends early if that is deleted. */
export async function judgeChanges(repositoryId: string, signal: AbortSignal): Promise<void> {
  let compiled: { hash: string; judge: Judge } | null = null;

  async function step(tx: Tx): Promise<"more" | "done"> {
    const repository = await lockChanges(tx, repositoryId);
    if (!repository) return "done";
    const rules = await loadRules(repository.workspaceId, tx);
    const { team, serviceRules, codeowners } = repository;
    const hash = hashOf([JUDGE_VERSION, rules, marksInForce(rules), team.name, serviceRules, codeowners]);
    if (repository.judgedWith !== hash) {
      await tx.change.updateMany({ where: { repositoryId, stale: false }, data: { stale: true } });
      await tx.repository.update({ where: { id: repositoryId }, data: { judgedWith: hash } });
    }
    if (!compiled) {
      if ((await linkPulls(tx, repositoryId, PULLS_A_BATCH)) === PULLS_A_BATCH) return "more";
      await linkReports(tx, repositoryId);
    }
    if (compiled?.hash !== hash) compiled = { hash, judge: judgeOf(repository, rules) };

    const changes = await tx.$queryRaw<Change[]>`
      SELECT * FROM "Change" WHERE "repositoryId" = ${repositoryId} AND stale ORDER BY position LIMIT ${BATCH}`;
    if (changes.length > 0) await judgeBatch(tx, compiled.judge, changes);
    if (changes.length === BATCH) return "more";
    await noteHorizons(tx, repositoryId);
    await noteCounts(tx, repositoryId);
    return "done";
  }

  while ((await transaction(step)) === "more") signal.throwIfAborted();
}
