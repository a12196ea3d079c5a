import { createPublicKey, type KeyObject } from "node:crypto";
import { readSecret } from "@/lib/platform/keyring";
import { settings } from "@/lib/platform/settings";
import { action, type Invocation } from "./action";
import { CliError } from "./output";
import { readInput } from "./read-input";

export function parsed<Value>(parse: () => Value, complaint: string): Value {
  try {
    return parse();
  } catch {
    throw new CliError("invalid_evidence", complaint);
  }
}

/** The server's or, while it is stopped, the one in its home. */
async function ownKey({ api }: Invocation<object>): Promise<string> {
  try {
    return (await api<{ public_key: string }>("GET", "/signing-key")).public_key;
  } catch (error) {
    if (!(error instanceof CliError) || error.code !== "not_running") throw error;
    const inHome = settings().urlIsExplicit ? null : readSecret("signing-key");
    if (inHome) return createPublicKey(inHome).export({ type: "spki", format: "pem" }) as string;
    throw new CliError(error.code, `${error.message} To verify offline, give --public-key.`);
  }
}

/** Never a key inside the signed file: whoever altered the file could have put their own there. */
export async function trustedKey(call: Invocation<{ publicKey?: string }>): Promise<KeyObject> {
  const file = call.options.publicKey;
  const pem = file ? await readInput(file) : await ownKey(call);
  const key = parsed(() => createPublicKey(pem.trim()), `${file} is not a public key in PEM form.`);
  if (key.asymmetricKeyType !== "ed25519")
    throw new CliError("invalid_evidence", `${file} is not an Ed25519 key.`);
  return key;
}

export const printPublicKey = action(async (call) => {
  const public_key = await ownKey(call);
  call.output.result({ public_key }, public_key.trim());
});
