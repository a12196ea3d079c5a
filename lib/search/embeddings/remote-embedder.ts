import { z } from "zod";
import { inBatches } from "@/lib/platform/collections";
import { callModel, EndpointError, type ModelEndpoint, operationUrl } from "@/lib/platform/model-endpoint";
import type { Embedder } from "./embedder";
import { unitVector } from "./vector-math";

/** Self-hosted servers take far fewer than OpenAI's 2,048. */
const TEXTS_PER_REQUEST = 32;
const SHORTEST_TEXT = 100;
const BATCH_TIMEOUT_MS = 120_000;
const QUERY_TIMEOUT_MS = 2000;

export const isTooLarge = (error: unknown): boolean =>
  error instanceof EndpointError && [400, 413, 422].includes(error.status ?? 0);

const answerSchema = z.object({
  data: z.array(z.object({ index: z.int().optional(), embedding: z.array(z.number()).min(1) })),
});

/** Without a password or a query, which may hold a key. */
export function placeOf({ url }: ModelEndpoint): string {
  const { host, pathname } = operationUrl(url, "embeddings");
  return host + pathname.replace(/\/embeddings$/, "");
}

export function remoteEmbedder(endpoint: ModelEndpoint, model: string): Embedder {
  async function request(input: string[], timeoutMs: number): Promise<Float32Array[]> {
    const body = { model, input, encoding_format: "float" };
    const answer = answerSchema.safeParse(await callModel(endpoint, "embeddings", body, timeoutMs));
    if (answer.data?.data.length !== input.length)
      throw new EndpointError(`${placeOf(endpoint)} did not answer with one embedding for each text.`);
    return answer.data.data
      .toSorted((a, b) => (a.index ?? 0) - (b.index ?? 0))
      .map(({ embedding }) => unitVector(embedding));
  }

  /** A server does not say what its limits are, so what it refuses is halved until it fits. */
  async function requestFitting(texts: string[]): Promise<Float32Array[]> {
    try {
      return await request(texts, BATCH_TIMEOUT_MS);
    } catch (error) {
      if (!isTooLarge(error)) throw error;
      const half = Math.ceil(texts.length / 2);
      if (texts.length > 1)
        return [
          ...(await requestFitting(texts.slice(0, half))),
          ...(await requestFitting(texts.slice(half))),
        ];
      const characters = [...(texts[0] ?? "")];
      if (characters.length <= SHORTEST_TEXT) throw error;
      return requestFitting([characters.slice(0, characters.length / 2).join("")]);
    }
  }

  return {
    model: `${model} at ${placeOf(endpoint)}`,
    isRemote: true,
    understands: () => true,
    embedQuery: async (query) => (await request([query], QUERY_TIMEOUT_MS))[0] as Float32Array,
    async embedPassages(texts) {
      const vectors: Float32Array[] = [];
      for (const batch of inBatches(texts, TEXTS_PER_REQUEST)) vectors.push(...(await requestFitting(batch)));
      return vectors;
    },
  };
}
