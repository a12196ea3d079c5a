import { writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { afterAll, expect, it } from "vitest";
import { makeFolder, removeFolders } from "@/lib/ingest/connectors/testing/temporary-folder";
import { readLines } from "./read-lines";

afterAll(removeFolders);

// Long enough to cross many chunks.
const lines = Array.from({ length: 9000 }, (_, index) => `{"n":${index},"text":"é😀"}`);
const utf16 = (text) => Buffer.from(text, "utf16le");

async function read(bytes) {
  const file = `${makeFolder()}/export.jsonl`;
  writeFileSync(file, bytes);
  const found = [];
  for await (const line of readLines(file)) found.push(line);
  return found;
}

it.each(
  Object.entries({
    plain: lines.join("\n"),
    "with a BOM and CRLF": `\uFEFF${lines.join("\r\n")}`,
    "with CR alone": lines.join("\r"),
    "by PowerShell": utf16(`\uFEFF${lines.join("\r\n")}`),
    "in UTF-16 without a BOM": utf16(lines.join("\n")),
    "in big-endian UTF-16": utf16(`\uFEFF${lines.join("\n")}`).swap16(),
    gzipped: gzipSync(lines.join("\n")),
  }),
)("reads a file saved %s", async (_how, bytes) => {
  expect(await read(bytes)).toEqual(lines);
});

it("names a file that breaks off or is missing", async () => {
  await expect(read(gzipSync(lines.join("\n")).subarray(0, 500))).rejects.toThrow(
    "export.jsonl cannot be read",
  );
  await expect(readLines("/no/such/file").next()).rejects.toThrow("/no/such/file cannot be read");
});
