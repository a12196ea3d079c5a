/** Tells a value that could be real from one that stands in for it. */

import { isResourceName } from "./resource-names";

export const MIN_TOKEN_CHARACTERS = 12;

// In one letter case each, since a random value would spell them far more often in any case.
const standInWords = ["example", "sample", "placeholder", "your", "dummy", "redacted", "xxxx", "changeme"];
const standIn = new RegExp(
  standInWords
    .flatMap((word) => [word, word.toUpperCase(), word.charAt(0).toUpperCase() + word.slice(1)])
    .concat("0{12}")
    .join("|"),
);
const template =
  /^[<[{%$].*[>\]}%)]$|^<|^\$(?:[A-Z_\d]+|[a-z_]+\d?|[A-Za-z_:]+)$|\$[{(]|\{[{\w]+\}|^%\(?\w+\)?s?$/;
const elided = /\*{3}|\.{3}|[…•]|\[masked/;
const uuid = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i;
const digest =
  /^(?:\$(?:[156y]|2[abxy]?|apr1|argon2\w*|scrypt|pbkdf2[\w-]*)\$|(?:sha\d+|md5|pbkdf2\w*)[-:$=]|\{S?SHA\d*\})/i;

const expression =
  /^[a-z_$@][\w.:$]*[([]|^[a-z_]\w*(?:\??\.[a-z_]\w{0,24})+!?$|^[~.]{1,2}\/|^arn:|^pk_|^[A-Z\d]+(?:_[A-Z\d]+)+$/;
const positionKey = /^(?:(?:last|next|start)_?)?(?:id|offset|page|index|position|limit|size|skip)$/i;

/** Code, a path or a variable's name. */
export function isExpression(value: string): boolean {
  return expression.test(value);
}

/** For a value whose shape already says that it is a token. */
export function isStandIn(token: string): boolean {
  return standIn.test(token);
}

export function isPlaceholder(value: string): boolean {
  return [standIn, template, elided, uuid, digest].some((pattern) => pattern.test(value));
}

/** The share of a value's letters and digits that lie in what could be words, as in `OAuth2AccessToken`. */
function shareInWords(value: string): number {
  const parts = value.match(/[A-Z]?[a-z]+|[A-Z]+(?![a-z])|\d+/g) ?? [];
  const isWord = (part: string): boolean =>
    part.length >= 3 && /[aeiouy]/i.test(part) && !/[^aeiouy]{5}/i.test(part);
  // Among capitals and digits alone, or small letters and digits alone, chance makes longer runs.
  const chanceLength = /^(?:[A-Z\d]+|[a-z\d]+)$/.test(value) ? 6 : /[-_./]/.test(value) ? 3 : 4;
  const words = parts.filter((part) => part.length >= chanceLength && isWord(part));
  return words.join("").length / Math.max(1, parts.join("").length);
}

export function looksRandom(value: string, minLength: number): boolean {
  if (value.length < minLength || new Set(value).size < 6 || !/[a-z]/i.test(value)) return false;
  if (/^[\da-f]{16,}$/i.test(value)) return true;
  if (/[^!-~]|:\/\//.test(value)) return false;
  if (/^[a-z\d]+$/i.test(value) && (value.match(/\d+/g)?.length ?? 0) >= 3) return true;
  // Without a digit, only a long value with its letter case mixed throughout is unlike a name.
  if (!/\d/.test(value) && (value.match(/[a-z][A-Z]/g)?.length ?? 0) < 4) return false;
  return shareInWords(value) < 0.6;
}

/** People choose passwords such as `Summer2024!`, which are far from random. */
export function looksLikePassword(value: string): boolean {
  const isChosen =
    /^[!-~]{8,}$/.test(value) &&
    [/[a-z]/, /[A-Z]/, /\d/, /[!@#$%^&*?]|\D\d{2,4}$/].every((pattern) => pattern.test(value));
  return isChosen || looksRandom(value, 8);
}

/** A prefix, a word and a small number, as in `sk-demo-123`, which no generator makes. */
function isMadeUpKey(value: string): boolean {
  const word = /^[a-z]{2,3}[-_]([a-z]{4,12})[-_]\d{1,4}$/.exec(value)?.[1];
  return word !== undefined && /[aeiouy]/.test(word) && !/[^aeiouy]{5}/.test(word);
}

/** Base64 of JSON that holds nothing but a place in a list. Some real keys are base64 of other JSON. */
function isCursor(value: string): boolean {
  if (!/^eyJ[\w+/-]+={0,2}$/.test(value)) return false;
  const members = /^\{(.+)\}$/.exec(Buffer.from(value, "base64").toString())?.[1]?.split(",");
  const isPosition = (member: string): boolean =>
    positionKey.test(/^ ?"(\w+)": ?"?\d{1,12}"?$/.exec(member)?.[1] ?? "");
  return members?.every(isPosition) ?? false;
}

/** For a value that stands under the name of this kind of secret. */
export function couldBeSecret(value: string, kind: string): boolean {
  if (isPlaceholder(value) || isResourceName(value)) return false;
  if (kind === "password") return looksLikePassword(value);
  return looksRandom(value, MIN_TOKEN_CHARACTERS) && !isMadeUpKey(value) && !isCursor(value);
}
