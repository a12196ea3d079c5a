import { spanOf } from "../spans";
import type { Secret } from "./secret";
import { isStandIn } from "./values";

/** Tokens known by their shape. Where a pattern has a group, that ends the match and is the secret. */
const shapes: [kind: string, pattern: RegExp][] = [
  ["AWS key id", /\b(?:AKIA|ASIA|ABIA|ACCA)[A-Z\d]{16}\b/g],
  ["Colophon key", /clp_[A-Za-z\d]{40}[\da-f]{6}/g],
  ["JSON web token", /(?<![\w-])eyJ[\w-]{8,}\.eyJ[\w-]{8,}\.[\w-]{16,}/g],
  ["Stripe key", /\b(?:[sr]k_(?:live|test)|whsec)_[A-Za-z\d]{20,}/g],
  ["Google key", /\b(?:AIza[\w-]{35}|GOCSPX-[\w-]{28}|ya29\.[\w.-]{40,}[\w-])/g],
  ["OpenAI key", /\bsk-(?:(?:proj|svcacct|admin)-[\w-]{40,}|[A-Za-z\d]{48}\b)/g],
  ["Anthropic key", /\bsk-ant-[a-z]{3,5}\d\d-[\w-]{40,}/g],
  ["GitLab token", /\bgl(?:dt|rt|ptt|cbt|oas)-[\w-]{20,}/g],
  ["PyPI token", /\bpypi-AgE[\w-]{50,}/g],
  ["Atlassian token", /\bATATT3[\w=-]{50,}/g],
  ["DigitalOcean token", /\bdo[opr]_v1_[\da-f]{64}/g],
  ["age key", /\bAGE-SECRET-KEY-1[A-Z\d]{58}/g],
  [
    "Slack webhook",
    /hooks\.slack\.com\/(?:services|workflows|triggers)\/(?:[A-Z\d]+\/){2,3}([A-Za-z\d]{16,})/g,
  ],
  ["Discord webhook", /discord(?:app)?\.com\/api\/webhooks\/\d+\/([\w-]{30,})/g],
  ["Teams webhook", /\/IncomingWebhook\/([\da-f]{32}[\w/-]*)/g],
  ["URL signature", /[?&;](?:sig|X-(?:Amz|Goog)-Signature)=([\w%+/=]{32,})/g],
];

export function shapedTokens(text: string): Secret[] {
  return shapes.flatMap(([kind, pattern]) =>
    [...text.matchAll(pattern)].flatMap((match) => {
      const value = match[1] ?? match[0];
      const { end } = spanOf(match);
      return isStandIn(value) ? [] : { kind, start: end - value.length, end };
    }),
  );
}

const keyOpening = /-----BEGIN [A-Z\d ]{0,20}PRIVATE KEY(?: BLOCK)?-----/g;
/** What stands between a key's lines in a quote, a comment, a table cell or a string of a program. */
const gap = String.raw`(?:\\[rn]|<br ?/?>|[\s>#"'\x60,\\*]|\+(?=\s)|//(?= ))`;
const keyHeader = new RegExp(
  String.raw`${gap}{0,200}(?:Proc-Type|DEK-Info|Version|Comment): [^\r\n\\]*`,
  "y",
);
const keyLine = new RegExp(String.raw`${gap}{0,200}([A-Za-z\d+/=]+)`, "y");
const keyClosing = new RegExp(String.raw`${gap}{0,200}-----END`, "y");
const FULL_KEY_LINE = 32;

function matchAt(pattern: RegExp, text: string, offset: number): RegExpExecArray | null {
  pattern.lastIndex = offset;
  return pattern.exec(text);
}

/** The lines between a private key's markers. A key that was cut short counts too. */
export function privateKeys(text: string): Secret[] {
  return [...text.matchAll(keyOpening)].flatMap((opening) => {
    let at = spanOf(opening).end;
    while (matchAt(keyHeader, text, at)) at = keyHeader.lastIndex;
    let key: Secret | null = null;
    // The last line is short, and a PGP key has a checksum below it.
    for (let shortLines = 0; shortLines <= 2;) {
      const line = matchAt(keyLine, text, at)?.[1];
      if (!line) break;
      at = keyLine.lastIndex;
      if (line.length >= FULL_KEY_LINE) {
        if (!key && isStandIn(line.slice(0, FULL_KEY_LINE))) break;
        key ??= { kind: "private key", start: at - line.length, end: at };
      } else if (!matchAt(keyClosing, text, at)) {
        shortLines++;
        continue;
      }
      if (key) key.end = at;
    }
    return key ?? [];
  });
}
