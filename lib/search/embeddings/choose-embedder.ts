import { settings } from "@/lib/platform/settings";
import type { Embedder } from "./embedder";
import { localEmbedder } from "./local-embedder";
import { placeOf, remoteEmbedder } from "./remote-embedder";

/** The one that the settings name, or null if embeddings are off. */
export function configuredEmbedder(): Embedder | null {
  const { embeddings: url, embeddingsKey: key, embeddingsModel } = settings();
  if (url === "off") return null;
  return url === "local" ? localEmbedder : remoteEmbedder({ url, key }, embeddingsModel);
}

/** The one that made stored vectors. An endpoint that the settings no longer name is sent nothing. */
export function embedderOf(model: string): Embedder | null {
  const { embeddings: url, embeddingsKey: key } = settings();
  if (url === "off") return null;
  if (model === localEmbedder.model) return localEmbedder;
  const place = url === "local" ? null : ` at ${placeOf({ url, key })}`;
  return place && model.endsWith(place) ? remoteEmbedder({ url, key }, model.slice(0, -place.length)) : null;
}
