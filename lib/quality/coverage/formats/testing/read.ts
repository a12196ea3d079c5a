import { readCoverage } from "../read-coverage";

/** Each file's lines as `{ 1: true }`, which reads better in a test than a Map. */
export async function linesIn(content: string | Uint8Array) {
  const { files } = await readCoverage(Buffer.from(content));
  return Object.fromEntries([...files].map(([path, lines]) => [path, Object.fromEntries(lines)]));
}
