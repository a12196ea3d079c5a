// Agents paste what they are looking at into their queries, and that may be a secret.
import { maskSecrets } from "@/lib/platform/masking/secrets/mask-secrets";

/** A little more than an event keeps, so that a secret across the cut is still known. */
const MAX_MASKED = 8000;
const MAX_DEPTH = 4;
const MAX_ITEMS = 50;
const secretName = /pass(word|wd|phrase)|secret|credential|authorization|api_?key|token$/i;

export function maskText(text: string): string {
  return maskSecrets(text.slice(0, MAX_MASKED)).text;
}

/** The arguments of an invalid call may be anything, so their size is bounded here too. */
export function withoutSecrets(value: unknown, depth = 0): unknown {
  if (typeof value === "string") return maskText(value);
  if (value === null || typeof value !== "object") return value;
  if (depth > MAX_DEPTH) return "…";
  if (Array.isArray(value)) return value.slice(0, MAX_ITEMS).map((item) => withoutSecrets(item, depth + 1));
  return Object.fromEntries(
    Object.entries(value)
      .slice(0, MAX_ITEMS)
      .map(([name, item]) => [name, secretName.test(name) ? "[masked]" : withoutSecrets(item, depth + 1)]),
  );
}
