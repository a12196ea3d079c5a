import { spanOf } from "../spans";
import { kindNamedBy, secretWord } from "./names";
import { resourceNameFinder } from "./resource-names";
import type { Secret } from "./secret";
import { couldBeSecret, isExpression, isPlaceholder, looksRandom, MIN_TOKEN_CHARACTERS } from "./values";

/** A value is judged by its start, which keeps a line full of names from costing its length for each. */
const JUDGED_CHARACTERS = 128;

const name = String.raw`${secretWord}([\w-]{0,24})`;
const separators = [
  // A block scalar of YAML, `PASSWORD 'value'` of SQL, and a line of .netrc.
  String.raw`: [>|]-?\s{1,40}| (?=["'])|(?<=login \S{1,60}\s{1,8}password) `,
  // `name: value`, `"name" => value`, `name: str = value`, `**Name:** value`, `| name | value |`
  String.raw`["'\x60*\]]{0,3}[ \t]{0,40}(?::[ \t]?\w{1,12}[ \t]=|:=|=>|[:=|])\*{0,2}[ \t]{0,40}`,
  // `<name>value`, `name is value`, `("name", "value")`, `--name value`, `ENV NAME value`
  String.raw`>| is:? |["'], ?(?=["'])|(?<=(?:--|ENV )[\w-]{1,60}) `,
  // A name and a value as two attributes, or as two keys of a Kubernetes variable.
  String.raw`["']?,?\s{1,40}["']?value["']? ?[:=] ?`,
];
const value = String.raw`(?=(["'\x60]?)([^\s"'\x60]{8,${JUDGED_CHARACTERS}}))`;
const restOfLongValue = /[\w+/=%.~-]*/y;
const assignment = new RegExp(`${name}(?:${separators.join("|")})${value}`, "gi");

/** Ends a name that is about a secret and does not hold one. */
const describesSecret =
  /^i[sz]|(?:ids?|names?|ur[il]|path|file|dir|type|hash|digest|sha\d*|ref|arn|endpoint|version|format|pattern|regex|policy|prefix|at)$/i;

/** Leaves off the query parameter, tag or punctuation that follows an unquoted value. */
function bareValue(written: string): string {
  const [first = ""] = written.split(/[&;,](?=[A-Za-z][\w.-]{0,40}=)|;(?=[A-Z][a-z]+$)|<\/|<br|\\n/, 1);
  let end = first.length;
  while (end > 0 && ",;.:)]}>|*\\".includes(first.charAt(end - 1))) end--;
  return first.slice(0, end);
}

function assignedSecrets(text: string): Secret[] {
  const isInResourceName = resourceNameFinder(text);
  let end = 0;
  return [...text.matchAll(assignment)].flatMap((match) => {
    if (match.index < end) return [];
    const [, , , suffix = "", quote = "", written = ""] = match;
    const kind = kindNamedBy(match);
    if (!kind || describesSecret.test(suffix) || isInResourceName(spanOf(match))) return [];
    const secret = quote ? written : bareValue(written);
    // The closing bracket of a placeholder is not part of the bare value.
    if (isPlaceholder(written.slice(0, secret.length + 1))) return [];
    if ((!quote && isExpression(secret)) || !couldBeSecret(secret, kind)) return [];
    const start = spanOf(match).end + quote.length;
    end = restOfLongValue.lastIndex = start + secret.length;
    if (written.length === JUDGED_CHARACTERS) end += restOfLongValue.exec(text)?.[0].length ?? 0;
    return { kind, start, end };
  });
}

const authorization =
  /\b(?:Bearer|(?<=Authorization["']?[:=,] ?["']?)(?:Basic|Token|ApiKey)) ([\w.~+/=-]{16,})/gi;
const tokenAsUser = /(?<=https?:\/\/)([\w-]{20,200})(?=(?::x-oauth-basic|:)?@)/g;

function authorizationSecrets(text: string): Secret[] {
  return [...text.matchAll(authorization), ...text.matchAll(tokenAsUser)].flatMap((match) => {
    const [, written = ""] = match;
    const token = bareValue(written);
    if (isPlaceholder(written) || !looksRandom(token, MIN_TOKEN_CHARACTERS)) return [];
    const start = spanOf(match).end - written.length;
    return { kind: "token", start, end: start + token.length };
  });
}

const logins = [
  /:\/\/([^\s:/@"'`]{0,100}):([^\s/"`]{1,300})(?=@[\w[$<{])/g,
  /\bcurl\b[^\n]{0,200}? (?:-u|--user) ["']?([^\s:"']{1,100}):([^\s"'`]{1,300})/g,
  /\b(mysql\w{0,5})\b[^\n]{0,200}? -p["']?([^\s"'`]{1,300})/g,
  /\b(login) [^\n]{0,200}?(?<= )-p ["']?([^\s"'`]{1,300})/g,
  /\b(?:auth=|BasicAuth)\(["']([^"'\n]{0,100})["'], ?["']([^\s"']{1,300})/g,
];
const stockPassword =
  /^(?:[a-z_-]*(?:pass|pwd|pw|secret|token|key)[a-z_-]*\d{0,3}|admin|root|guest|test|postgres|mysql|bar|x-oauth-basic|.{1,3})$/i;

/** Here the place says that it is a password, however plain it looks. */
function loginSecrets(text: string): Secret[] {
  return logins.flatMap((pattern) =>
    [...text.matchAll(pattern)].flatMap((match) => {
      const [, user, password = ""] = match;
      const isStock = password === user || (stockPassword.test(password) && !looksRandom(password, 16));
      const { end } = spanOf(match);
      return isStock || isPlaceholder(password)
        ? []
        : { kind: "password", start: end - password.length, end };
    }),
  );
}

/** Secrets known by where they stand: after a telling name, in a header, or in an address. */
export function placedSecrets(text: string): Secret[] {
  return [...loginSecrets(text), ...authorizationSecrets(text), ...assignedSecrets(text)];
}
