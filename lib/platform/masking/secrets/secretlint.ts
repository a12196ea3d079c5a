import { rules } from "@secretlint/secretlint-rule-preset-recommend";
import type { Secret } from "./secret";
import { isStandIn } from "./values";

type Rule = (typeof rules)[number];
type Context = Parameters<Rule["create"]>[0];
type Source = Parameters<NonNullable<ReturnType<Rule["create"]>["file"]>>[0];

interface Report {
  range: [number, number];
  message: { KEY?: string };
}

const RULE_PREFIX = "@secretlint/secretlint-rule-";

const leftOut = new Set([
  // A document must not be able to turn the check off.
  "filter-comments",
  // These report a whole address, key block or file. Rules beside this file find the secret part.
  "basicauth",
  "database-connection-string",
  "privatekey",
  "gcp",
]);

const kindByRule: Record<string, string> = {
  "1password": "1Password token",
  anthropic: "Anthropic key",
  aws: "AWS secret key",
  github: "GitHub token",
  gitlab: "GitLab token",
  "hashicorp-vault": "Vault token",
  huggingface: "Hugging Face token",
  npm: "npm token",
  openai: "OpenAI key",
  sendgrid: "SendGrid key",
};

function secretsByRule(rule: Rule, name: string, content: string): Secret[] {
  const kind = kindByRule[name] ?? `${name.charAt(0).toUpperCase()}${name.slice(1)} token`;
  const secrets: Secret[] = [];
  const context = {
    createTranslator: () => (_id: string, values: object) => values,
    report({ range, message }: Report) {
      // The AWS rule's range starts at the variable's name, and so stops short of the key's end.
      const start = name === "aws" ? content.indexOf(message.KEY ?? "", range[0]) : range[0];
      const end = start + range[1] - range[0];
      const value = content.slice(start, end);
      if (isStandIn(value)) return;
      secrets.push({ kind, start: value.includes("://") ? start + value.lastIndexOf("/") + 1 : start, end });
    },
  };
  const source = { content, filePath: "document.md", ext: ".md" } as Source;
  void rule.create(context as unknown as Context, {}).file?.(source);
  return secrets;
}

/**
 * Runs the recommended rules, whose text checks are synchronous, without secretlint's engine: its profiler
 * keeps a hundred marks a file for the life of the process, and searches them all at each new one.
 */
export function secretlintSecrets(text: string): Secret[] {
  return rules.flatMap((rule) => {
    const name = rule.meta.id.slice(RULE_PREFIX.length);
    return leftOut.has(name) ? [] : secretsByRule(rule, name, text);
  });
}
