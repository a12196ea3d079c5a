import { startServer } from "@/lib/ingest/connectors/testing/http-server";

const DIMENSIONS = 256;
const MAX_INPUTS = 16;
const MAX_CHARACTERS = 1000;
const synonyms = { automobile: "car", mend: "repair" };

/** A bag of words, in which synonyms fall together. */
function vectorOf(text, model) {
  const vector = Array(DIMENSIONS).fill(0);
  for (const word of text.toLowerCase().match(/\p{L}+/gu) ?? [])
    vector[
      [...(model + (synonyms[word] ?? word))].reduce(
        (hash, letter) => (hash * 131 + letter.codePointAt(0)) % 100_003,
        0,
      ) % DIMENSIONS
    ] += 3;
  return vector;
}

const failure = (status, message) => ({
  status,
  json: { error: { message, type: "invalid_request_error", param: null, code: null } },
});

/** POST /v1/embeddings as OpenAI documents it, with the small limits of a self-hosted server. */
export async function startEmbeddingsServer() {
  const state = { inputs: [], interfere: undefined };
  const { url } = await startServer(({ url: { pathname }, headers, body }) => {
    if (pathname !== "/v1/embeddings") return failure(404, "Unknown request URL");
    if (headers.authorization !== "Bearer test-key")
      return failure(401, `Incorrect API key provided: ${headers.authorization}`);
    const { model, input } = JSON.parse(body);
    const interference = state.interfere?.(model, input);
    if (interference) return interference;
    if (input.length > MAX_INPUTS) return failure(413, "Batch too large");
    if (input.some((text) => !text || text.length > MAX_CHARACTERS))
      return failure(400, "Maximum context length exceeded");
    state.inputs.push(...input);
    const data = input.map((text, index) => ({
      object: "embedding",
      index,
      embedding: vectorOf(text, model),
    }));
    return {
      json: { object: "list", model, data: data.reverse(), usage: { prompt_tokens: 1, total_tokens: 1 } },
    };
  });
  return Object.assign(state, { url: `${url}/v1` });
}
