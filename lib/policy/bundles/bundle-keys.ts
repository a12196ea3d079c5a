import {
  createHash,
  createPrivateKey,
  generateKeyPairSync,
  type JsonWebKey,
  type KeyObject,
} from "node:crypto";
import { z } from "zod";
import { defineCommand } from "@/lib/commands/define-command";
import { canonicalJson } from "@/lib/platform/crypto";
import { db, lock, transaction, type Tx } from "@/lib/platform/db";
import { AppError } from "@/lib/platform/errors";
import type { BundleKey } from "@/lib/platform/generated/client";
import { idSchema } from "@/lib/platform/input";
import { seal, unseal } from "@/lib/platform/seal";
import type { Jwks } from "./bundle-format";
import { keepKeys } from "./trusted-keys";

const curve = { kty: "OKP", crv: "Ed25519" };
const purposeOf = (id: string): string => `bundle-key:${id}`;
const findCurrent = (tx: Tx): Promise<BundleKey | null> =>
  tx.bundleKey.findFirst({ where: { secret: { not: null } } });

function createKey(tx: Tx): Promise<BundleKey> {
  const jwk = generateKeyPairSync("ed25519").privateKey.export({ format: "jwk" });
  const publicKey = jwk.x as string;
  // The thumbprint of RFC 7638.
  const id = createHash("sha256")
    .update(canonicalJson({ ...curve, x: publicKey }))
    .digest("base64url");
  return tx.bundleKey.create({ data: { id, publicKey, secret: seal(jwk, purposeOf(id)) } });
}

async function currentKey(): Promise<BundleKey> {
  return (
    (await findCurrent(db())) ??
    transaction(async (tx) => {
      await lock(tx, "bundle-key");
      return (await findCurrent(tx)) ?? createKey(tx);
    })
  );
}

async function listKeys(tx: Tx): Promise<Jwks> {
  const keys = await tx.bundleKey.findMany({ orderBy: { createdAt: "desc" } });
  return {
    keys: keys.map(({ id, publicKey }) => ({ ...curve, kid: id, x: publicKey, alg: "EdDSA", use: "sig" })),
  };
}

/** The one that signs now, then those that it replaced. */
export async function publicKeys(): Promise<Jwks> {
  await currentKey();
  return listKeys(db());
}

export async function signingKey(): Promise<{ kid: string; privateKey: KeyObject }> {
  const { id, secret } = await currentKey();
  keepKeys(await listKeys(db()));
  return {
    kid: id,
    privateKey: createPrivateKey({ format: "jwk", key: unseal<JsonWebKey>(secret ?? "", purposeOf(id)) }),
  };
}

export const rotateBundleKey = defineCommand({
  name: "bundle_key.rotate",
  permission: "workspace:manage",
  input: z.strictObject({
    revoke: idSchema.optional().describe("The id of a leaked key. What it signed no longer verifies."),
  }),
  async run({ tx }, { revoke }) {
    await lock(tx, "bundle-key");
    if (revoke && (await tx.bundleKey.deleteMany({ where: { id: revoke } })).count === 0)
      throw new AppError("key_not_found", `No bundle key has the id "${revoke}".`);
    await tx.bundleKey.updateMany({ data: { secret: null } });
    const { id } = await createKey(tx);
    keepKeys(await listKeys(tx));
    return {
      result: { kid: id },
      audit: { target: { type: "bundle_key", id, name: id }, after: { revoked: revoke } },
    };
  },
});
