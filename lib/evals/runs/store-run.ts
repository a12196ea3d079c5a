import type { Principal } from "@/lib/access/principal";
import { type Prisma, toJson, type Tx } from "@/lib/platform/db";
import type { StoredCase } from "../case-access";
import type { Retrieved } from "../retrieval/score-case";

export type CaseOutcome = StoredCase & { retrieved: Retrieved; before?: Retrieved };
type Described = Pick<
  Prisma.EvalRunUncheckedCreateInput,
  "suite" | "kind" | "saved" | "proposalId" | "model" | "prompt"
>;

/** Of one suite, kind and origin, so that runs from branches never push out the scheduled ones. */
const RUNS_KEPT = 100;

export async function storeRun(
  tx: Tx,
  starter: Principal,
  described: Described,
  outcomes: CaseOutcome[],
): Promise<string> {
  const workspaceId = starter.workspace.id;
  const { suite, kind, saved, proposalId = null } = described;
  const { id } = await tx.evalRun.create({
    data: {
      ...described,
      workspaceId,
      embeddings: outcomes.find(({ retrieved }) => retrieved.model)?.retrieved.model,
      starterType: starter.type,
      starterId: starter.id,
      starterName: starter.name,
      finishedAt: kind === "retrieval" ? new Date() : null,
    },
  });
  await tx.evalResult.createMany({
    data: outcomes.map(({ spec, groupIds, authorId, guesses, retrieved, before }, ordinal) => ({
      runId: id,
      name: spec.name,
      ordinal,
      spec: toJson(spec),
      groupIds,
      authorId,
      guesses,
      retrieved: toJson(retrieved),
      before: before && toJson(before),
    })),
  });
  const old = await tx.evalRun.findMany({
    where: { workspaceId, suite, kind, saved, proposalId },
    select: { id: true },
    orderBy: { createdAt: "desc" },
    skip: RUNS_KEPT,
  });
  await tx.evalRun.deleteMany({ where: { id: { in: old.map((run) => run.id) } } });
  return id;
}
