import type { KeyObject } from "node:crypto";
import { z } from "zod";
import { AppError } from "@/lib/platform/errors";
import { isSignedStatement } from "@/lib/platform/signing";
import { ChainCheck } from "../chain/chain-check";
import type { Verdict } from "../chain/faults";
import type { Checkpoint, SealedEvent } from "../event-record";
import { EXPORT_FORMAT, type ExportHeader } from "./export-header";

/** Only what the check itself relies on. The hash answers for the rest. */
const eventShape = z.object({ seq: z.int(), id: z.string(), prev: z.string(), hash: z.string() });

const quotesIn = (json: string): number => json.replace(/\\./g, "").split('"').length;

function parseLine(text: string): unknown {
  try {
    const value: unknown = JSON.parse(text);
    // Of a key that stands twice only the last is checked, while a reader may well take the first.
    const again = JSON.stringify(value);
    return again === text || quotesIn(again) === quotesIn(text) ? value : null;
  } catch {
    return null;
  }
}

function readHeader(text: string, publicKey: KeyObject): ExportHeader {
  const header = parseLine(text) as Partial<ExportHeader> | null;
  const refusal = (message: string): AppError => new AppError("unverifiable_export", message);
  if (eventShape.safeParse(header).success)
    throw refusal("Its signed first line was removed or moved, so nothing says where it should end.");
  if (header?.type !== "export")
    throw refusal(
      "It does not start as the JSON Lines of `colophon audit export` do. CSV cannot be verified.",
    );
  if (!isSignedStatement<ExportHeader>(publicKey, "export", header))
    throw refusal("Its first line was changed, or signed with another key.");
  if (header.format > EXPORT_FORMAT) throw refusal("A newer Colophon wrote it. Upgrade to verify it.");
  if (header.filter)
    throw refusal("It holds a selection of events. Only an export without filters is a chain.");
  return header;
}

/** Needs nothing but the lines and the key, and holds one line at a time. */
export async function verifyExport(
  lines: AsyncIterable<string> | Iterable<string>,
  publicKey: KeyObject,
  checkpoint?: Checkpoint,
): Promise<Verdict & { workspace: string; exported_at: string }> {
  let started: { header: ExportHeader; check: ChainCheck } | undefined;
  let line = 0;
  for await (const text of lines) {
    line++;
    if (text.trim() === "") continue;
    if (started) {
      const event = parseLine(text);
      if (eventShape.safeParse(event).success) started.check.add(event as SealedEvent, line);
      else started.check.addUnreadable(line);
      continue;
    }
    const header = readHeader(text, publicKey);
    const { workspace, base, details } = header;
    if (checkpoint && checkpoint.workspace !== workspace)
      throw new AppError("unverifiable_export", "The checkpoint is of another workspace.");
    const reached = [...header.reached, ...(checkpoint ? [checkpoint] : [])];
    const check = new ChainCheck({
      workspace,
      publicKey,
      base,
      reached,
      detailsHidden: details === "hidden",
    });
    started = { header, check };
  }
  if (!started) throw new AppError("unverifiable_export", "It is empty.");
  const { workspace_slug: workspace, exported_at } = started.header;
  return { ...started.check.finish(), workspace, exported_at };
}
