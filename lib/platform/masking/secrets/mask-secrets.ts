import { PlainView } from "../plain-view";
import { type Cleaned, lineCounter, merged, replaceSpans } from "../spans";
import { placedSecrets } from "./assignments";
import { columnSecrets } from "./columns";
import type { Secret } from "./secret";
import { secretlintSecrets } from "./secretlint";
import { privateKeys, shapedTokens } from "./tokens";
import { looksLikePassword, looksRandom } from "./values";

/** Every token that is known by its shape has such a run. */
const longRun = /(?<![\w+/-])[\w+/-]{20}/;
/** Each costs a pass over the text. */
const MAX_REPEATED_VALUES = 100;

/** A password that was recognised by its name is as secret where the text repeats it without one. */
function repeatsOf(secrets: Secret[], text: string): Secret[] {
  const kinds = new Map(secrets.map(({ start, end, kind }) => [text.slice(start, end), kind]));
  const repeats: Secret[] = [];
  for (const [value, kind] of [...kinds].slice(0, MAX_REPEATED_VALUES)) {
    if (!looksLikePassword(value)) continue;
    for (let at = text.indexOf(value); at !== -1; at = text.indexOf(value, at + value.length)) {
      repeats.push({ kind, start: at, end: at + value.length });
    }
  }
  return repeats;
}

function shapedSecrets(text: string): Secret[] {
  return longRun.test(text)
    ? [privateKeys, shapedTokens, secretlintSecrets].flatMap((find) => find(text))
    : [];
}

const maskOf = ({ kind }: Secret): string => `[masked: ${kind}]`;

function findSecrets(text: string): Secret[] {
  const placed = [...placedSecrets(text), ...columnSecrets(text)];
  return merged([...shapedSecrets(text), ...placed, ...repeatsOf(placed, text)]);
}

/** Every line keeps its number. */
export function maskSecrets(text: string): Cleaned {
  const view = new PlainView(text);
  const secrets = findSecrets(view.text).map((secret) => view.asWritten(secret));
  if (secrets.length === 0) return { text, sightings: [] };
  const lineAt = lineCounter(text);
  return {
    text: replaceSpans(text, secrets, maskOf),
    sightings: secrets.map(({ start, kind }) => ({ line: lineAt(start), kind })),
  };
}

/** Only what is known by its shape, so it suits names and messages such as "password: Required." */
export function maskTokens(text: string): string {
  const isIdOrHash = /^[\da-f-]*$/.test(text);
  return isIdOrHash ? text : replaceSpans(text, merged(shapedSecrets(text)), maskOf);
}

/** A message may quote a secret cut short or without its name, so whatever looks random goes too. */
export function maskQuoted(message: string): string {
  const mask = (run: string): string => (looksRandom(run, 0) ? "[masked]" : run);
  return maskSecrets(message)
    .text.replace(/[\w+=-]{16,}/g, mask)
    .replace(/[A-Za-z\d]{12,}/g, mask);
}
