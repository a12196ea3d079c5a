import { renameSync, writeFileSync } from "node:fs";
import path from "node:path";
import { settings } from "@/lib/platform/settings";
import type { Jwks } from "./bundle-format";

/** The public keys as the server last listed them, so that the CLI on its machine verifies with the server stopped. */
export const keptKeysPath = (): string => path.join(settings().home, "bundle-keys.json");

export function keepKeys(jwks: Jwks): void {
  const draft = `${keptKeysPath()}.${process.pid}`;
  writeFileSync(draft, JSON.stringify(jwks));
  renameSync(draft, keptKeysPath());
}
