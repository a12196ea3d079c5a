const CHARACTERS_PER_TOKEN = 4;

/** An estimate that holds well enough across models, and needs no tokenizer. */
export function estimateTokens(text: string): number {
  return Math.ceil(text.length / CHARACTERS_PER_TOKEN);
}

export function charactersFor(tokens: number): number {
  return tokens * CHARACTERS_PER_TOKEN;
}

export function plural(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${count === 1 ? noun : `${noun.replace(/(?<![aeiou])y$/, "ie").replace(/x$/, "xe")}s`}`;
}

export function slugify(text: string): string {
  const plain = text
    .normalize("NFKD")
    .replace(/\p{Mark}/gu, "")
    .toLowerCase();
  return plain
    .replace(/[^a-z0-9]+/g, "-")
    .replace(/^-|-$/g, "")
    .slice(0, 60);
}
