import { db } from "@/lib/platform/db";
import { messageOf } from "@/lib/platform/errors";
import { log } from "@/lib/platform/log";
import { singleton } from "@/lib/platform/singleton";
import { isTooLarge } from "../embeddings/remote-embedder";
import { type Hit, hitsOf } from "../index-rows";
import { forgetTable, openTable } from "../index-store";
import type { IndexQuery } from "../query-index";
import { type OpenSpace, queueEmbedding, ROWS_PER_PARTITION } from "./vector-space";

/** So a search of up to 16,000 passages is exact. */
const PARTITIONS_SEARCHED = 16;
const EVERY_PARTITION = 100_000;
/** Enough for the local model to start. If it has to be fetched, that goes on behind. */
const QUERY_WAIT_MS = 4000;
const REST_MS = 30_000;

/** Until when each failing model is left alone, so that not every search waits for it. */
const resting = singleton("resting-models", () => new Map<string, number>());

/** Null if the model cannot help with this query. Keywords then serve alone. */
export async function embedQuery(
  { embedder, dimensions }: OpenSpace,
  query: string,
): Promise<Float32Array | null> {
  if (!embedder.understands(query) || Date.now() < (resting().get(embedder.model) ?? 0)) return null;
  let timer: NodeJS.Timeout | undefined;
  try {
    const late = new Promise<never>((_, reject) => {
      timer = setTimeout(reject, QUERY_WAIT_MS, new Error("It did not answer in time."));
    });
    const vector = await Promise.race([embedder.embedQuery(query), late]);
    if (vector.length !== dimensions)
      throw new Error(`It gave ${vector.length} dimensions, not ${dimensions}.`);
    return vector;
  } catch (error) {
    log().warn(
      { model: embedder.model, reason: messageOf(error) },
      "a query cannot be embedded; keyword search serves",
    );
    // A query that the endpoint found too long says nothing of the next.
    if (!isTooLarge(error)) resting().set(embedder.model, Date.now() + REST_MS);
    return null;
  } finally {
    clearTimeout(timer);
  }
}

/** The nearest passages with their cosines, nearest first. Null if the table cannot be read. */
export async function queryVectors(
  space: OpenSpace,
  vector: Float32Array,
  { condition, limit }: IndexQuery,
): Promise<Hit[] | null> {
  async function search(partitions: number): Promise<Hit[]> {
    const query = (await openTable(space.table))
      .query()
      .nearestTo(vector)
      .distanceType("dot")
      .nprobes(partitions);
    const found = await query
      .where(condition)
      .select(["revision_id", "ordinal", "_distance"])
      .limit(limit)
      .toArrow();
    return hitsOf(found, "_distance").map((hit) => Object.assign(hit, { score: 1 - hit.score }));
  }
  try {
    const hits = await search(PARTITIONS_SEARCHED);
    // What a narrow filter permits may lie in other partitions.
    return hits.length < limit && space.trainedRows > PARTITIONS_SEARCHED * ROWS_PER_PARTITION
      ? await search(EVERY_PARTITION)
      : hits;
  } catch (error) {
    log().warn({ reason: messageOf(error) }, "the vectors cannot be read; keyword search serves");
    forgetTable(space.table);
    await queueEmbedding(db(), space.workspaceId);
    return null;
  }
}
