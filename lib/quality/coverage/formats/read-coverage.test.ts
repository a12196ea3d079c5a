import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { readCoverage } from "./read-coverage";

const reports = {
  lcov: "TN:\nSF:café.py\nDA:1,1\nend_of_record\n",
  cobertura:
    '<?xml version="1.0"?>\n<!-- not <html> -->\n<coverage><packages><package><classes><class filename="café.py">\n' +
    '<lines><line number="1" hits="1"/></lines></class></classes></package></packages></coverage>\n',
  jacoco:
    '<report name="a">\n<package name=""><sourcefile name="café.py"><line nr="1" ci="1"/></sourcefile></package></report>',
};

describe.each(Object.entries(reports))("%s", (format, text) => {
  it.each([
    ["UTF-8", Buffer.from(text)],
    ["a byte order mark and CRLF", Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`)],
    ["UTF-16", Buffer.from(`\ufeff${text}`, "utf16le")],
    ["UTF-16BE without a mark", Buffer.from(text, "utf16le").swap16()],
    ["Windows-1252", Buffer.from(text, "latin1")],
    ["gzip", gzipSync(text)],
    ["a view of a larger array", new Uint8Array(Buffer.from(`xx${text}`)).subarray(2)],
  ])("is read from %s", async (_, bytes) => {
    expect(await readCoverage(bytes)).toEqual({
      format,
      files: new Map([["café.py", new Map([[1, true]])]]),
    });
  });
});

it.each([
  ["is empty", " \n"],
  ["lists no lines", "TN:\n"],
  ["an HTML page", "<!DOCTYPE html><html><body>Coverage</body></html>"],
  ["a Clover report", '<coverage generated="1" clover="3.2.0"><project/></coverage>'],
  ["an OpenCover report", "<CoverageSession><Modules/></CoverageSession>"],
  ["test results", '<testsuites name="jest"/>'],
  ["neither Cobertura nor JaCoCo", '<coverage version="1"><file path="a"/></coverage>'],
  ["is JSON", '{"/ci/a.js":{"s":{}}}'],
  ["gocover-cobertura", "mode: atomic\nexample.com/a/a.go:1.2,3.4 1 1\n"],
  ["JaCoCo's CSV", "GROUP,PACKAGE,CLASS,INSTRUCTION_MISSED\n"],
  ["mvn jacoco:report", Buffer.from([0x01, 0xc0, 0xc0, 0x10, 0x07])],
  ["coverage xml", "SQLite format 3\0"],
  ["a zip archive", "PK\x03\x04"],
  ["a tar archive", gzipSync(`${"lcov.info".padEnd(257, "\0")}ustar\0`)],
  ["gzip data cannot be unpacked", gzipSync(reports.lcov).subarray(0, -6)],
  ["not a coverage report", "All tests passed"],
])('refuses a file with "%s"', async (cause, content) => {
  await expect(readCoverage(Buffer.from(content))).rejects.toMatchObject({
    code: "invalid_input",
    message: expect.stringContaining(cause),
  });
});

it("stops unpacking at 256 MB", async () => {
  const megabyte = gzipSync(Buffer.alloc(1024 * 1024, "\n"));
  await expect(readCoverage(Buffer.concat(Array(257).fill(megabyte)))).rejects.toThrow("over 256 MB");
});
