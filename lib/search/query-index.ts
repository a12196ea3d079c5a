import { setTimeout as sleep } from "node:timers/promises";
import { MatchQuery } from "@lancedb/lancedb";
import { db } from "@/lib/platform/db";
import { AppError } from "@/lib/platform/errors";
import { enqueue } from "@/lib/platform/jobs";
import { log } from "@/lib/platform/log";
import { type Hit, hitsOf } from "./index-rows";
import { forgetTable, openTable } from "./index-store";
import { queryTerms } from "./terms";

export interface IndexQuery {
  /** On the rows. It is applied before ranking. */
  condition: string;
  limit: number;
}

const REPAIR_WAIT_MS = 5000;

async function queryTable(name: string, terms: string, { condition, limit }: IndexQuery): Promise<Hit[]> {
  const query = (await openTable(name)).query().fullTextSearch(new MatchQuery(terms, "text"));
  return hitsOf(
    await query.where(condition).select(["revision_id", "ordinal", "_score"]).limit(limit).toArrow(),
    "_score",
  );
}

/** Asks a worker for a new table, and waits a little for it: a small index is back before the caller notices. */
async function awaitRepair(workspaceId: string, table: string): Promise<string> {
  await enqueue(db(), "repair_index", { workspaceId, table }, { key: `repair:${workspaceId}` });
  for (const deadline = Date.now() + REPAIR_WAIT_MS; Date.now() < deadline; await sleep(100)) {
    const { indexTable } = await db().workspace.findUniqueOrThrow({
      where: { id: workspaceId },
      select: { indexTable: true },
    });
    if (indexTable && indexTable !== table) return indexTable;
  }
  throw new AppError("index_rebuilding", undefined, { retryAfterSeconds: 5 });
}

/** The passages that best match the query's words, best first. */
export async function queryKeywords(
  workspaceId: string,
  table: string,
  text: string,
  query: IndexQuery,
): Promise<Hit[]> {
  const { words, names } = queryTerms(text);
  const terms = [...words, ...names].join(" ");
  try {
    return await queryTable(table, terms, query);
  } catch (error) {
    log().warn({ reason: String(error) }, "the search index cannot be read");
    forgetTable(table);
    return queryTable(await awaitRepair(workspaceId, table), terms, query);
  }
}
