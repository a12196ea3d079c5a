import { createHash, randomBytes, timingSafeEqual } from "node:crypto";

export function sha256(...parts: (string | Uint8Array)[]): string {
  const hash = createHash("sha256");
  for (const part of parts) hash.update(part);
  return hash.digest("hex");
}

function withSortedKeys(value: unknown): unknown {
  if (value === null || typeof value !== "object") return value;
  if (Array.isArray(value)) return value.map(withSortedKeys);
  const fields = value as Record<string, unknown>;
  if (typeof fields.toJSON === "function") return withSortedKeys(fields.toJSON());
  // Assigning to "__proto__" on a plain object would drop that key.
  const sorted: Record<string, unknown> = Object.hasOwn(fields, "__proto__") ? Object.create(null) : {};
  for (const key of Object.keys(fields).sort()) sorted[key] = withSortedKeys(fields[key]);
  return sorted;
}

/**
 * The same for equal values whatever their key order, which Postgres does not keep. Stored hashes depend on
 * every byte of it, down to JavaScript's habit of putting keys that are array indexes first.
 */
export function canonicalJson(value: unknown): string {
  return JSON.stringify(withSortedKeys(value));
}

export function hashOf(value: unknown): string {
  return sha256(canonicalJson(value));
}

export function randomToken(): string {
  return randomBytes(32).toString("base64url");
}

export function secretsMatch(a: string, b: string): boolean {
  return timingSafeEqual(Buffer.from(sha256(a)), Buffer.from(sha256(b)));
}
