// An answer is kept for replay without its documents' texts, which are most of it and are stored already.
import { deflateRawSync, inflateRawSync } from "node:zlib";
import { db } from "@/lib/platform/db";
import type { Quote } from "./define-tool";

/** A stretch of a revision or of one of its passages, then what was added to it, such as a closing fence. */
type Excerpt = [revision: string, passage: number | null, start: number, length: number, tail: string];

function excerptOf({ text, revision, passage, whole, start }: Quote): Excerpt {
  let length = whole.startsWith(text, start) ? text.length : 0;
  while (length < text.length && text[length] === whole[start + length]) length++;
  return [revision, passage ?? null, start, length, text.slice(length)];
}

export function packAnswer(output: unknown, quotes: Quote[]): Uint8Array {
  const left = [...quotes];
  const skeleton = JSON.stringify(output, (name, value: unknown) => {
    // In order, so that two documents with the same text each keep their own.
    const index = name === "text" ? left.findIndex(({ text }) => text === value) : -1;
    const [quote] = index < 0 ? [] : left.splice(index, 1);
    return quote ? { excerpt: excerptOf(quote) } : value;
  });
  return deflateRawSync(skeleton, { level: 1, memLevel: 5, windowBits: 12 });
}

async function textOf([id, ordinal, start, length, tail]: Excerpt): Promise<string | null> {
  const select = { text: true };
  const whole = await (ordinal === null
    ? db().revision.findFirst({ where: { id, purged: false }, select })
    : db().passage.findFirst({ where: { revisionId: id, ordinal }, select }));
  return whole && whole.text.slice(start, start + length) + tail;
}

/** Null if one of its texts has been purged or deleted. It checks nobody's access: the caller must. */
export async function unpackAnswer(
  body: Uint8Array,
): Promise<{ output: unknown; revisions: string[] } | null> {
  const holders: { text: string | { excerpt: Excerpt } }[] = [];
  const output: unknown = JSON.parse(inflateRawSync(body).toString(), (_name, value: unknown) => {
    const holder = value as { text?: { excerpt?: Excerpt } } | null;
    if (holder?.text?.excerpt) holders.push(holder as (typeof holders)[number]);
    return value;
  });
  const revisions: string[] = [];
  for (const holder of holders) {
    const { excerpt } = holder.text as { excerpt: Excerpt };
    const text = await textOf(excerpt);
    if (text === null) return null;
    holder.text = text;
    revisions.push(excerpt[0]);
  }
  return { output, revisions };
}
