import { promisify } from "node:util";
import { gunzip } from "node:zlib";
import { decode } from "@/lib/ingest/formats/decode";
import { Unreadable } from "@/lib/ingest/formats/unreadable";
import { systemCodeOf, type AppError } from "@/lib/platform/errors";
import { refuseBinaryFormat } from "./other-formats";
import { incompleteReport, reportFault } from "./report-fault";

const MAX_REPORT_BYTES = 256 * 1024 * 1024;

function tooLarge(): AppError {
  return reportFault("The report is over 256 MB when unpacked. Upload a report for each package instead.");
}

async function unpack(bytes: Buffer): Promise<Buffer> {
  if (bytes.length > MAX_REPORT_BYTES) throw tooLarge();
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  try {
    return await promisify(gunzip)(bytes, { maxOutputLength: MAX_REPORT_BYTES });
  } catch (error) {
    if (systemCodeOf(error) === "ERR_BUFFER_TOO_LARGE") throw tooLarge();
    throw incompleteReport("its gzip data cannot be unpacked");
  }
}

/** The text of a report, which may be gzipped and in any encoding. */
export async function reportText(bytes: Uint8Array): Promise<string> {
  const unpacked = await unpack(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength));
  refuseBinaryFormat(unpacked);
  try {
    return (await decode(unpacked, {}, false)).text;
  } catch (error) {
    if (!(error instanceof Unreadable)) throw error;
    throw reportFault(
      `${error.message} Upload one lcov, Cobertura XML or JaCoCo XML file, plain or gzipped.`,
    );
  }
}
