import { createReadStream } from "node:fs";
import { createGunzip } from "node:zlib";
import { pipeline, Readable } from "node:stream";
import { messageOf } from "@/lib/platform/errors";
import { CliError } from "./output";

/** PowerShell's `>` writes UTF-16. The text that this reads starts with an ASCII character. */
function encodingOf([first, second]: Buffer): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
  return (first === 0xfe && second === 0xff) || (first === 0 && second !== 0) ? "utf-16be" : "utf-8";
}

async function* unzipped(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  const iterator = chunks[Symbol.asyncIterator]();
  const { value: first } = (await iterator.next()) as { value?: Buffer };
  if (!first) return;
  const all = (async function* () {
    yield first;
    yield* { [Symbol.asyncIterator]: () => iterator };
  })();
  const isZipped = first[0] === 0x1f && first[1] === 0x8b;
  yield* isZipped ? pipeline(Readable.from(all), createGunzip(), () => undefined) : all;
}

/** The lines of a file of any size, or of standard input for "-": gzipped or not, in UTF-8 or UTF-16. */
export async function* readLines(file: string): AsyncGenerator<string> {
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  let rest = "";
  try {
    for await (const chunk of unzipped(file === "-" ? process.stdin : createReadStream(file))) {
      decoder ??= new TextDecoder(encodingOf(chunk));
      // A CR at the end may be half of a CRLF.
      const lines = (rest + decoder.decode(chunk, { stream: true })).split(/\r*\n|\r(?=[^\r\n])/);
      rest = lines.pop() ?? "";
      yield* lines;
    }
  } catch (error) {
    throw new CliError("invalid_input", `${file} cannot be read. ${messageOf(error)}`);
  }
  yield rest;
}
