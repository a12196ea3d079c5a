import type { Passage } from "@/lib/ingest/types";
import { unique } from "@/lib/platform/collections";
import { withoutLinkTargets } from "../terms";

const MAX_CHARACTERS = 2000;

/** What a model reads of a passage. It reads only so far, so markup must not use up the room. */
export function embeddingText({
  title,
  headings,
  text,
}: Pick<Passage, "headings" | "text"> & { title: string }): string {
  const prose = withoutLinkTargets(text)
    .replace(/^ {0,3}(#{1,6} |```|~~~).*$/gm, "")
    .replace(/https?:\/\/\S+/g, "")
    .replace(/[*`|[\]\\>]|-{3,}/g, " ")
    .replace(/\s+/g, " ")
    .trim();
  // The cut may split a surrogate pair, which an endpoint would refuse.
  return Buffer.from(
    `${unique([title, ...headings]).join(" > ")}\n${prose}`.slice(0, MAX_CHARACTERS),
  ).toString();
}
