import {
  type Cleaned,
  lineCounter,
  merged,
  replaceSpans,
  type Span,
  spanOf,
} from "@/lib/platform/masking/spans";
import { blankCode } from "./blank-code";
import { attributesHide } from "./hiding-attributes";
import { holdsCovertInstruction } from "./instructions";

interface Hidden extends Span {
  kind: string;
  words: string;
}

const tag = /<(\/?)([a-z][a-z\d-]{0,40})(?=[\s/>])((?:"[^"]{0,2000}"|'[^']{0,2000}'|[^<>"']){0,2000})>/gi;
const voidElements = /^(?:area|base|br|col|embed|hr|img|input|link|meta|source|track|wbr)$/;
/** A definition that leads nowhere, as in `[//]: # (note)`, is how Markdown writes a comment. */
const linkComment =
  /(?<=^[ \t>]{0,20})\[([^[\]]{1,1000})\]:[ \t]*(?:#\S{0,40}|<>)(?:[ \t]+([("'][^\r\n]*))?(?=[ \t]*$)/gm;

/** `markup` is `text` with its code blanked, here and below. */
function hiddenElements(text: string, markup: string): Hidden[] {
  const found: Hidden[] = [];
  const open = new Map<string, (Span | null)[]>();
  const add = (opening: Span, contentEnd: number, end: number): void => {
    const words = text.slice(opening.end, contentEnd);
    if (/\S/.test(words.replace(tag, "")))
      found.push({ start: opening.start, end, kind: "hidden HTML", words });
  };
  for (const match of markup.matchAll(tag)) {
    const [, closes, written = "", attributes = ""] = match;
    const name = written.toLowerCase();
    if (voidElements.test(name)) continue;
    const stack = open.get(name) ?? [];
    open.set(name, stack);
    if (!closes) {
      if (!attributes.endsWith("/")) stack.push(attributesHide(attributes) ? spanOf(match) : null);
      continue;
    }
    const opening = stack.pop();
    if (opening) add(opening, match.index, spanOf(match).end);
  }

  // One that is never closed takes its paragraph, since a slip should not cost the rest of the document.
  const unclosed = [...open.values()].flat().filter((opening) => opening !== null);
  const paragraphEnd = /\r?\n[ \t]*\r?\n|\r?\n?$/g;
  let end = 0;
  for (const opening of merged(unclosed)) {
    if (opening.start < end) continue;
    paragraphEnd.lastIndex = opening.end;
    end = paragraphEnd.exec(text)?.index ?? text.length;
    add(opening, end, end);
  }
  return found;
}

function commentsIn(text: string, markup: string): Hidden[] {
  const kind = "a comment aimed at an agent";
  const comments = [...markup.matchAll(linkComment)].map((match) => {
    const [, label = "", title = ""] = match;
    return { ...spanOf(match), kind, words: label.includes(" ") ? `${label} ${title}` : title.slice(1, -1) };
  });
  for (let start = markup.indexOf("<!--"); start !== -1;) {
    const closer = text.indexOf("-->", start + 2);
    if (closer === -1) break;
    comments.push({ start, end: closer + 3, kind, words: text.slice(start + 4, closer) });
    start = markup.indexOf("<!--", closer);
  }
  return comments;
}

function findHidden(text: string, markup: string): Hidden[] {
  const elements = /hidden|style|color/i.test(markup) ? hiddenElements(text, markup) : [];
  return merged([
    ...elements,
    ...commentsIn(text, markup).filter(({ words }) => holdsCovertInstruction(words)),
  ]);
}

const mayHide = /<!--|\]:[ \t]*[#<]|<[a-z][^<]*?\b(?:hidden|style|color)\b/i;

/** Removes hidden elements, and comments that instruct an agent. Code stays, and so does every line's number. */
export function removeHiddenMarkup(markdown: string, frontMatterLines: number): Cleaned {
  const hidden = mayHide.test(markdown) ? findHidden(markdown, blankCode(markdown, frontMatterLines)) : [];
  const lineAt = lineCounter(markdown);
  return {
    text: replaceSpans(markdown, hidden, () => ""),
    sightings: hidden.map(({ start, kind, words }) => ({ line: lineAt(start), kind, words })),
  };
}
