// A bundle, and how to check one. It needs no database, since the CLI verifies offline.
import { createPublicKey, type KeyObject, sign, verify } from "node:crypto";
import { z } from "zod";
import { canonicalJson, hashOf } from "@/lib/platform/crypto";

export const BUNDLE_TYPE = "colophon-policy-bundle/1";

export const manifestSchema = z.strictObject({
  type: z.literal(BUNDLE_TYPE),
  issuer: z.string(),
  workspace: z.string(),
  issued_at: z.string(),
  assembly: z.strictObject({ code: z.string(), version: z.string(), sha256: z.string() }),
  statements: z.array(z.strictObject({ code: z.string(), sha256: z.string() })),
});
export type Manifest = z.output<typeof manifestSchema>;

export const jwksSchema = z.object({
  keys: z.array(z.looseObject({ kid: z.string().optional(), x: z.string().optional() })),
});
export type Jwks = z.output<typeof jwksSchema>;

const bundleSchema = z.strictObject({
  assembly: z.unknown(),
  statements: z.array(z.unknown()),
  manifest: z.unknown(),
  signature: z.string().regex(/^[\w-]+\.[\w-]+\.[\w-]+$/),
});

const encoded = (value: unknown): string => Buffer.from(canonicalJson(value)).toString("base64url");

/** A compact JWS whose payload is the manifest in canonical JSON. */
export function signManifest(manifest: Manifest, kid: string, privateKey: KeyObject): string {
  const signed = `${encoded({ alg: "EdDSA", kid })}.${encoded(manifest)}`;
  return `${signed}.${sign(null, Buffer.from(signed), privateKey).toString("base64url")}`;
}

/** Gives the manifest and its key's id, or throws an error that says what does not hold. */
export function verifyBundle(given: unknown, { keys }: Jwks): Manifest & { kid: string } {
  const bundle = bundleSchema.safeParse(given).data;
  if (!bundle)
    throw new Error(
      "It is not a bundle: that has assembly, statements, manifest and signature, and nothing else.",
    );
  const [header, payload, signature = ""] = bundle.signature.split(".");
  const { kid, x } = keys.find((key) => encoded({ alg: "EdDSA", kid: key.kid }) === header) ?? {};
  if (!kid)
    throw new Error("It was signed by none of the trusted keys. If the key was rotated, fetch them again.");
  const [key, bytes] = [
    createPublicKey({ format: "jwk", key: { kty: "OKP", crv: "Ed25519", x } }),
    Buffer.from(signature, "base64url"),
  ];
  // The last character has spare bits, so several spellings decode alike.
  if (
    bytes.toString("base64url") !== signature ||
    !verify(null, Buffer.from(`${header}.${payload}`), key, bytes)
  )
    throw new Error("Its signature is not valid.");

  const manifest = manifestSchema.safeParse(bundle.manifest).data;
  if (!manifest || encoded(bundle.manifest) !== payload)
    throw new Error("Its manifest is not the one that was signed.");
  if (hashOf(bundle.assembly ?? null) !== manifest.assembly.sha256)
    throw new Error("The assembly was changed.");
  if (bundle.statements.length !== manifest.statements.length)
    throw new Error("A statement was added or removed.");
  const changed = manifest.statements.find(
    ({ sha256 }, index) => hashOf(bundle.statements[index]) !== sha256,
  );
  if (changed) throw new Error(`The statement ${changed.code} was changed or moved.`);
  return { ...manifest, kid };
}
