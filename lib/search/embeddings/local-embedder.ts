import { availableParallelism } from "node:os";
import { singleton } from "@/lib/platform/singleton";
import type { Embedder } from "./embedder";
import { LOCAL_MODEL } from "./model-files";
import { ModelProcess } from "./model-process";

const MAX_BACKGROUND_PROCESSES = 4;

/** Queries have a process of their own, so that none waits behind a batch of passages. */
const forQueries = singleton(
  "query-model",
  () => new ModelProcess({ idleMs: 15 * 60_000, background: false }),
);
const forPassages = singleton("passage-models", () =>
  Array.from(
    { length: Math.max(1, Math.min(MAX_BACKGROUND_PROCESSES, availableParallelism() - 1)) },
    () => new ModelProcess({ idleMs: 15_000, background: true }),
  ),
);

/** The model was trained on English. In another script, it finds all texts alike. */
function isMostlyLatin(text: string): boolean {
  return (text.match(/\p{sc=Latin}/gu)?.length ?? 0) * 2 > (text.match(/\p{L}/gu)?.length ?? 0);
}

export const localEmbedder: Embedder = {
  model: LOCAL_MODEL,
  isRemote: false,
  understands: isMostlyLatin,
  embedQuery: (query) => forQueries().embed(query),
  async embedPassages(texts) {
    const vectors: Float32Array[] = [];
    const left = texts.entries();
    await Promise.all(
      forPassages().map(async (model) => {
        for (const [index, text] of left) vectors[index] = await model.embed(text);
      }),
    );
    return vectors;
  },
};
