// The process that runs the local model. A run blocks its thread, and only an exit gives the memory back.
import { readFileSync } from "node:fs";
import path from "node:path";
import { Tokenizer } from "@huggingface/tokenizers";
import onnx from "onnxruntime-node";
import { unitVector } from "./vector-math";

/** The length that the model was trained on. Twice as many rank no better, and take twice as long. */
const MAX_TOKENS = 128;

const folder = process.argv[2] ?? "";
const readJson = (name: string): object =>
  JSON.parse(readFileSync(path.join(folder, name), "utf8")) as object;
const tokenizer = new Tokenizer(readJson("tokenizer.json"), readJson("tokenizer_config.json"));
const session = await onnx.InferenceSession.create(path.join(folder, "onnx/model_quantized.onnx"), {
  intraOpNumThreads: 1,
  interOpNumThreads: 1,
});

/** One text a run: in a batch, the padding and the shared quantization would change each text's vector. */
async function embed(text: string): Promise<Float32Array> {
  const all: number[] = tokenizer.encode(text).ids;
  const ids = all.length > MAX_TOKENS ? [...all.slice(0, MAX_TOKENS - 1), ...all.slice(-1)] : all;
  const row = (values: number[]): onnx.Tensor =>
    new onnx.Tensor("int64", BigInt64Array.from(values, BigInt), [1, ids.length]);
  const { last_hidden_state: states } = await session.run({
    input_ids: row(ids),
    attention_mask: row(ids.map(() => 1)),
    token_type_ids: row(ids.map(() => 0)),
  });
  const values = states?.data as Float32Array;
  const sum = new Float32Array(values.length / ids.length);
  values.forEach((value, index) => (sum[index % sum.length] = (sum[index % sum.length] ?? 0) + value));
  return unitVector(sum);
}

process.on("message", ({ id, text }: { id: number; text: string }) => {
  void embed(text).then((vector) => process.connected && process.send?.({ id, vector }));
});
process.on("disconnect", () => process.exit());
// Ctrl+C reaches the whole group, and the parent may still want an answer while it stops.
process.on("SIGINT", () => undefined);
