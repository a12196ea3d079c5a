import { setTimeout as sleep } from "node:timers/promises";
import type { Verdict } from "@/lib/audit/chain/faults";
import type { Integrity } from "@/lib/audit/chain/integrity";
import type { Checkpoint } from "@/lib/audit/event-record";
import { verifyExport } from "@/lib/audit/export/verify-export";
import { isAppError } from "@/lib/platform/errors";
import { isSignedStatement } from "@/lib/platform/signing";
import { plural } from "@/lib/platform/text";
import type { Invocation } from "../action";
import { CliError } from "../output";
import { readInput } from "../read-input";
import { readLines } from "../read-lines";
import { parsed, trustedKey } from "../trusted-key";

type Call = Invocation<{ publicKey?: string; checkpoint?: string }>;

const POLL_MS = 250;

async function givenCheckpoint({ options: { checkpoint: file } }: Call): Promise<unknown> {
  if (!file) return undefined;
  const text = await readInput(file);
  return parsed(
    (): unknown => JSON.parse(text),
    `${file} is not the JSON that \`colophon audit checkpoint\` gives.`,
  );
}

async function verifyFile(call: Call, file: string): Promise<Verdict> {
  const [key, checkpoint] = [await trustedKey(call), await givenCheckpoint(call)];
  if (checkpoint !== undefined && !isSignedStatement<Checkpoint>(key, "checkpoint", checkpoint))
    throw new CliError(
      "invalid_evidence",
      `${call.options.checkpoint} is not a checkpoint signed with this key.`,
    );
  return verifyExport(readLines(file), key, checkpoint).catch((error: unknown) => {
    if (!isAppError(error)) throw error;
    throw new CliError(error.code, `${file} cannot be verified. ${error.message}`, { valid: false });
  });
}

async function verifyOnServer(call: Call): Promise<Verdict> {
  const { api, output, options } = call;
  if (options.publicKey)
    throw new CliError("invalid_input", "--public-key is for an export. Name its file too.");
  const asked = await api<{ asked_at: string }>("POST", "/audit/verify", {
    checkpoint: await givenCheckpoint(call),
  });
  for (let round = 0; ; round++) {
    const { verifying, verification } = await api<Integrity>("GET", "/audit/integrity");
    if (!verifying && verification) {
      const {
        type: _type,
        signature: _signature,
        ...verdict
      } = verification as typeof verification & { signature?: string };
      return verdict;
    }
    if (!verifying)
      throw new CliError(
        "invalid_evidence",
        `The verification of ${asked.asked_at} has no signed result. Do all nodes share the home's secrets?`,
      );
    if (round > 8) output.progress("Verifying…");
    await sleep(POLL_MS);
  }
}

function describeSound({ events, first_seq, last_seq, erased, hidden, earlier }: Verdict): string {
  const remarks = [
    first_seq > 1 ? `The first ${plural(first_seq - 1, "event")} were pruned on record.` : [],
    erased > 0 ? `The details of ${plural(erased, "event")} were erased on record.` : [],
    hidden > 0 ? `The details of ${plural(hidden, "event")} are left out of this export.` : [],
    earlier > 0
      ? `${plural(earlier, "event")} predate the chain, which vouches for them from its start.`
      : [],
  ];
  return [`The chain holds: ${plural(events, "event")}, up to number ${last_seq}.`, ...remarks.flat()].join(
    "\n",
  );
}

export async function verify(call: Call): Promise<void> {
  const [file] = call.args;
  const verdict = file === undefined ? await verifyOnServer(call) : await verifyFile(call, file);
  if (verdict.valid) return call.output.result(verdict, describeSound(verdict));
  const faults = verdict.faults.map(({ line, message }) => (line ? `Line ${line}: ${message}` : message));
  throw new CliError("chain_broken", ["The audit trail does not verify.", ...faults].join("\n"), verdict);
}
