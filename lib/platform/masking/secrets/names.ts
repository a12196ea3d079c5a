const passwordWord = String.raw`pass(?:word|wd|phrase|code)|pwd|(?<![a-z])pass(?![a-z])`;
const keyWord = String.raw`(?:api|access|account|app|auth|client|encryption|licen[sc]e|master|private|secret|service|signing|subscription)[_. -]?key`;
const harmlessToken =
  /(?:page|next|continuation|pagination|sync|resume|idempotency|public|publishable|hashed)[_ -]?$/i;

/** A word that says a secret follows. Its first group is set for a password, its second for a key. */
export const secretWord = String.raw`(?:(${passwordWord})|(${keyWord})|secret|token|credential|(?<![a-z])auth(?![a-z]))`;

/** The kind of secret that a match of `secretWord` names. Null for a name such as `nextPageToken`. */
export function kindNamedBy(match: RegExpExecArray): string | null {
  const { 0: word, 1: password, 2: key, index, input } = match;
  if (harmlessToken.test(input.slice(Math.max(0, index - 14), index))) return null;
  return password ? "password" : key ? "key" : /^token/i.test(word) ? "token" : "secret";
}
