import type { Embedder } from "./embedder";
import { dot } from "./vector-math";

const unrelated = [
  "Knead the dough and leave it to rise overnight",
  "The orchestra tuned before the second symphony",
  "A database index speeds up lookups",
  "Glaciers carved these valleys long ago",
  "The tenant must give two months of notice",
  "She scored in the last minute of the match",
  "Antibiotics do nothing against a virus",
  "Which train goes to the airport?",
];

/** Models differ widely in how alike they find unrelated texts, from about 0 to 0.8, so each is measured. */
export async function calibrate(embedder: Embedder): Promise<{ dimensions: number; noise: number }> {
  const vectors = await embedder.embedPassages(unrelated);
  const pairs = vectors.flatMap((a, index) => vectors.slice(index + 1).map((b) => dot(a, b)));
  return {
    dimensions: vectors[0]?.length ?? 0,
    noise: pairs.reduce((sum, similarity) => sum + similarity, 0) / pairs.length,
  };
}

/** 0 for unrelated texts and 1 for identical ones, whatever the model. */
export const closenessOf = (similarity: number, noise: number): number => (similarity - noise) / (1 - noise);
