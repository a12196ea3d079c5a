import {
  createHmac,
  createPrivateKey,
  createPublicKey,
  generateKeyPairSync,
  type KeyObject,
  sign,
  verify,
} from "node:crypto";
import { canonicalJson, sha256 } from "./crypto";
import { secret } from "./keyring";
import { singleton } from "./singleton";

const keys = singleton("signing-keys", () => {
  const generate = (): string =>
    generateKeyPairSync("ed25519").privateKey.export({ type: "pkcs8", format: "pem" }) as string;
  const pem = secret("signing-key", generate).trim();
  const privateKey = createPrivateKey(pem);
  return { privateKey, publicKey: createPublicKey(privateKey), stampKey: sha256("stamp", pem) };
});

/** The private half is in the home, so someone who has only the database cannot sign. */
export function ownPublicKey(): KeyObject {
  return keys().publicKey;
}

/** In PEM form. */
export function signingPublicKey(): string {
  return ownPublicKey().export({ type: "spki", format: "pem" }) as string;
}

/** Ed25519, in base64. Laying the JSON out anew or reordering its keys does not void it. */
export function signValue(value: unknown): string {
  return sign(null, Buffer.from(canonicalJson(value)), keys().privateKey).toString("base64");
}

export function isSignedBy(publicKey: KeyObject, value: unknown, signature: string): boolean {
  return verify(null, Buffer.from(canonicalJson(value)), publicKey, Buffer.from(signature, "base64"));
}

export type Signed<Statement> = Statement & { signature: string };

/** `type` is signed with the rest, so that one kind of statement cannot pass for another. */
export function signStatement<Statement extends { type: string }>(statement: Statement): Signed<Statement> {
  return { ...statement, signature: signValue(statement) };
}

export function isSignedStatement<Statement extends { type: string }>(
  publicKey: KeyObject,
  type: Statement["type"],
  value: unknown,
): value is Signed<Statement> {
  const { signature, ...statement } = (value ?? {}) as Record<string, unknown>;
  return (
    statement.type === type && typeof signature === "string" && isSignedBy(publicKey, statement, signature)
  );
}

/** Far cheaper than a signature, for what only this instance has to check. */
export function stampOf(text: string): string {
  return createHmac("sha256", keys().stampKey).update(text).digest("base64url").slice(0, 22);
}
