import { createHash } from "node:crypto";

const letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";
export const alphabets = {
  mixed: `${letters}${letters.toLowerCase()}0123456789`,
  capitals: `${letters}234567`,
  hex: "0123456789abcdef",
};

/** Looks random, and is the same on every run. */
export function madeUp(length, alphabet = alphabets.mixed, seed = "") {
  const bytes = createHash("shake256", { outputLength: length }).update(`${length}${seed}`).digest();
  return [...bytes].map((byte) => alphabet[byte % alphabet.length]).join("");
}

export const githubToken = ["ghp", madeUp(36)].join("_");

export const inTags = (text) => String.fromCodePoint(...[...Buffer.from(text)].map((byte) => 0xe0000 + byte));
