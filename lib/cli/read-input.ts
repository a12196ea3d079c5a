import { readFile } from "node:fs/promises";
import { buffer } from "node:stream/consumers";
import { decode } from "@/lib/ingest/formats/decode";
import { messageOf } from "@/lib/platform/errors";
import { CliError } from "./output";

async function reading<Content>(file: string, read: () => Promise<Content>): Promise<Content> {
  try {
    return await read();
  } catch (error) {
    throw new CliError("invalid_input", `${file} cannot be read. ${messageOf(error)}`);
  }
}

/** A file's bytes, or standard input's for "-". */
export function readBytes(file: string): Promise<Buffer<ArrayBuffer>> {
  return reading(file, () => (file === "-" ? buffer(process.stdin) : readFile(file)));
}

/** The same as text, in whatever encoding it was saved. */
export async function readInput(file: string): Promise<string> {
  const bytes = await readBytes(file);
  return reading(file, async () => (await decode(bytes, {}, false)).text);
}
