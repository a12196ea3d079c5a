import { can, type Principal } from "@/lib/access/principal";
import { visibleTo } from "@/lib/access/visibility";
import type { Finding } from "@/lib/audit/finding";
import { db, Prisma, runPrepared } from "@/lib/platform/db";
import { evaluationsPath } from "@/lib/platform/links";
import { plural } from "@/lib/platform/text";
import { configuredEmbedder } from "../embeddings/choose-embedder";
import { wantedIn } from "../index-rows";
import { servingSpace } from "./vector-space";
import { hasVectors, maySee } from "./waiting-revisions";

/** The counts are of passages. */
export interface EmbeddingProgress {
  model: string;
  /** The model that searches use now: an earlier one during a change, and none before the first vectors. */
  serving: string | null;
  done: number;
  pending: number;
  /** Their labels are not allowed out to the endpoint. */
  keptIn: number;
  error: string | null;
}

/** Null if embeddings are off. The operator's counts are of the workspace, and others' of what they may read. */
export async function embeddingProgress(principal: Principal): Promise<EmbeddingProgress | null> {
  const embedder = configuredEmbedder();
  if (!embedder) return null;
  const [workspaceId, { model }] = [principal.workspace.id, embedder];
  const visible = visibleTo(principal);
  const readable = Prisma.sql`AND ${visible.document("placed")}`;
  const [counts, space, serving] = await Promise.all([
    db().$queryRaw<{ state: string; passages: number }[]>`
      SELECT state, sum((SELECT max(ordinal) + 1 FROM "Passage" WHERE "revisionId" = placed.id))::int AS passages FROM (
        SELECT r.id, CASE WHEN ${hasVectors(workspaceId, embedder)} THEN 'done'
          WHEN ${maySee(embedder)} THEN 'pending' ELSE 'keptIn' END AS state,
          d."versionId", d.path, r."accessClassId"
        FROM ${wantedIn(workspaceId)} AND NOT r.withdrawn) AS placed
      WHERE true ${principal.isOperator ? Prisma.empty : readable} GROUP BY state`,
    db().vectorSpace.findUnique({ where: { workspaceId_model: { workspaceId, model } } }),
    servingSpace(workspaceId, runPrepared),
  ]);
  const count = (wanted: string): number => counts.find(({ state }) => state === wanted)?.passages ?? 0;
  return {
    model,
    serving: serving?.embedder.model ?? null,
    done: count("done"),
    pending: count("pending"),
    keptIn: count("keptIn"),
    error: space?.error ?? null,
  };
}

/** Null unless the job is queued or running, which is quicker to ask than to count. */
export async function waitingProgress(principal: Principal): Promise<EmbeddingProgress | null> {
  const jobs = await db().$queryRaw<unknown[]>`
    SELECT 1 FROM graphile_worker.jobs WHERE queue_name = ${`vectors:${principal.workspace.id}`} LIMIT 1`;
  return jobs.length > 0 ? embeddingProgress(principal) : null;
}

export async function findEmbeddingTrouble(principal: Principal): Promise<Finding[]> {
  const embedder = configuredEmbedder();
  if (!embedder || !can(principal, "source:manage")) return [];
  const { id: workspaceId, slug } = principal.workspace;
  const failing = await db().vectorSpace.findFirst({
    where: { workspaceId, model: embedder.model, error: { not: null } },
  });
  const href = evaluationsPath(slug, "/sources");
  if (failing?.error) {
    const detail = `${failing.error} Keyword search serves meanwhile.`;
    return [
      { id: "embeddings:failing", severity: "warning", title: "Passages cannot be embedded", detail, href },
    ];
  }
  const keptIn = embedder.isRemote ? (await embeddingProgress(principal))?.keptIn : 0;
  if (!keptIn) return [];
  const title = `Only keywords find ${plural(keptIn, "passage")}`;
  const detail = "Their sensitivity labels are not allowed out to the embeddings endpoint.";
  return [{ id: "embeddings:kept-in", severity: "info", title, detail, href }];
}
