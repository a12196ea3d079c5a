import { linkSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { randomToken } from "./crypto";
import { systemCodeOf } from "./errors";
import { settings } from "./settings";

export type SecretName =
  | "session"
  | "database-password"
  | "setup-token"
  | "operator-key"
  | "encryption"
  | "signing-key"
  | "metrics-token";

export function secretPath(name: SecretName): string {
  return path.join(settings().home, "secrets", name);
}

export function readSecret(name: SecretName): string | null {
  try {
    return readFileSync(secretPath(name), "utf8").trim();
  } catch (error) {
    if (systemCodeOf(error) === "ENOENT") return null;
    throw error;
  }
}

/** A secret kept in the home, readable by its user alone, and made at first use. */
export function secret(name: SecretName, generate: () => string = randomToken): string {
  const existing = readSecret(name);
  if (existing !== null) return existing;

  const file = secretPath(name);
  const draft = `${file}.${process.pid}`;
  mkdirSync(path.dirname(file), { recursive: true, mode: 0o700 });
  writeFileSync(draft, `${generate()}\n`, { mode: 0o600, flush: true });
  try {
    // A link appears whole or not at all, and only the first of two racing processes gets to make it.
    linkSync(draft, file);
  } catch (error) {
    if (systemCodeOf(error) !== "EEXIST") throw error;
  } finally {
    rmSync(draft);
  }
  return secret(name);
}
