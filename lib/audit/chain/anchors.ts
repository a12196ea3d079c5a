// The latest checkpoint is also kept in the home. Whoever cuts the chain's end off in the database cannot reach it.
import { mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import path from "node:path";
import type { Tx } from "@/lib/platform/db";
import { log } from "@/lib/platform/log";
import { settings } from "@/lib/platform/settings";
import type { Checkpoint } from "../event-record";
import { baseOf, type ChainEnd } from "./chain-ends";

const folderOf = (workspaceId: string): string => path.join(settings().home, "checkpoints", workspaceId);
const LATEST = "latest.json";

/** A crash may have left an empty file, and the next batch writes another. */
function readAnchor(workspaceId: string, name: string): Checkpoint[] {
  try {
    return [JSON.parse(readFileSync(path.join(folderOf(workspaceId), name), "utf8")) as Checkpoint];
  } catch {
    return [];
  }
}

export function readAnchors(workspaceId: string): Checkpoint[] {
  mkdirSync(folderOf(workspaceId), { recursive: true, mode: 0o700 });
  const names = readdirSync(folderOf(workspaceId)).filter((name) => name.endsWith(".json"));
  return names.flatMap((name) => readAnchor(workspaceId, name));
}

function write(checkpoint: Checkpoint, name: string): void {
  const file = path.join(folderOf(checkpoint.workspace), name);
  mkdirSync(path.dirname(file), { recursive: true, mode: 0o700 });
  writeFileSync(`${file}.${process.pid}`, `${JSON.stringify(checkpoint)}\n`);
  renameSync(`${file}.${process.pid}`, file);
}

/** Only once the checkpoint is committed. */
export function writeAnchor(checkpoint: Checkpoint): void {
  try {
    write(checkpoint, LATEST);
  } catch (error) {
    log().error({ err: error }, "the latest checkpoint could not be kept in the home");
  }
}

/** Before the chain grows on: a checkpoint that it no longer holds is evidence, and must not be overwritten. */
export async function keepLostAnchor(tx: Tx, workspaceId: string, head: ChainEnd): Promise<void> {
  const [anchor] = readAnchor(workspaceId, LATEST);
  if (!anchor || anchor.hash === head.hash) return;
  const where = { workspaceId, seq: anchor.seq, hash: Buffer.from(anchor.hash, "hex") };
  if (await tx.eventLink.count({ where })) return;
  if (anchor.seq <= ((await baseOf(tx, workspaceId))?.seq ?? 0)) return;
  write(anchor, `lost-${anchor.seq}.json`);
}
