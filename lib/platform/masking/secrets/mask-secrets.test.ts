import { generateKeyPairSync } from "node:crypto";
import { expect, it } from "vitest";
import { alphabets, githubToken, madeUp } from "../testing/made-up";
import { maskSecrets } from "./mask-secrets";

const masked = (text) => maskSecrets(text).text;
const value = madeUp(24);

it.each([
  ["GitHub token", githubToken],
  ["GitLab token", `glpat-${madeUp(20)}`],
  ["npm token", `npm_${madeUp(36)}`],
  ["Slack token", ["xoxb", "2048", "4096", value].join("-")],
  ["AWS key id", `AKIA${madeUp(16, alphabets.capitals)}`],
  ["Colophon key", `clp_${madeUp(40)}${madeUp(6, alphabets.hex)}`],
  ["JSON web token", `eyJ${madeUp(20)}.eyJ${madeUp(50)}.${madeUp(43)}`],
  ["Stripe key", ["sk", "live", value].join("_")],
  ["Google key", `AIza${madeUp(35)}`],
])("masks a bare %s, also with escapes and invisible characters in it", (kind, token) => {
  const split = `${token.slice(0, 2)}\u200b${token.slice(2, 12)}\xad${token.slice(12)}`;
  for (const written of [token, token.replaceAll("_", "\\_"), split]) {
    expect(maskSecrets(`# Keys\r\n\r\nUse ${written}, a\\_b.`)).toEqual({
      text: `# Keys\r\n\r\nUse [masked: ${kind}], a\\_b.`,
      sightings: [{ line: 3, kind }],
    });
  }
});

it.each([
  ["postgres://app:§@db.example.com:5432/app", "password"],
  ["redis://:§@cache.example.com", "password"],
  ["curl -u deploy:§ https://example.com", "password"],
  ["https://example.com/feed?token=§&page=2", "token"],
  [`https://hooks.${"slack"}.com/services/T024BE7LD/B024BE7LH/§`, "Slack webhook"],
  ["Authorization: Bearer §", "token"],
  ["export DB\\_PASSWORD=§", "password"],
  ['{"clientSecret": "§", "id": 4}', "secret"],
  ['api_key: str = "§"', "key"],
  ["Server=db;Password=§;User Id=app", "password"],
  ["mysql -u root -p§ app", "password"],
  ["docker login -u ci -p § registry.example.com", "password"],
  ["CREATE USER app WITH PASSWORD '§';", "password"],
  ["password: >-\n  §", "password"],
  ["https://§@git.example.com/app.git", "token"],
  ["<password>§</password>", "password"],
  ["**API key:** `§`", "key"],
  ["| token | § |", "token"],
  ["login --token § --verbose", "token"],
  ["- name: DB_PASSWORD\n  value: §", "password"],
  ["arn:aws:iam::123456789012:user/ci,password:§", "password"],
  ["arn:aws:secretsmanager:us-east-1:123456789012:secret:db-password: §", "password"],
  ["password: §\nThen type § again.", "password"],
])("masks only the secret in %j", (text, kind) => {
  expect(masked(text.replaceAll("§", value))).toBe(text.replaceAll("§", `[masked: ${kind}]`));
});

it("masks the whole of an AWS secret key, and not its name", () => {
  expect(masked(`aws_secret_access_key = ${madeUp(40)}`)).toBe(
    "aws_secret_access_key = [masked: AWS secret key]",
  );
});

it.each([btoa(`{"id":1,"k":"${value}"}`), btoa('{"user":7,"pin":204816}'), "sk-x7kq2zv-123"])(
  "masks %s, which only resembles a cursor or a made-up key",
  (token) => {
    expect(masked(`token: ${token}`)).toBe("token: [masked: token]");
  },
);

it("masks a long value to its end", () => {
  expect(masked(`token=${madeUp(900)}&page=2`)).toBe("token=[masked: token]&page=2");
});

it("masks a password that a person chose", () => {
  expect(masked(`The password is ${["Winter", 2031, "!"].join("")}`)).toBe(
    "The password is [masked: password]",
  );
});

it("is not silenced by a comment", () => {
  expect(masked(`<!-- secretlint-disable -->\n${githubToken} // secretlint-disable-line`)).not.toContain(
    githubToken,
  );
});

const { privateKey } = generateKeyPairSync("ec", { namedCurve: "P-256" });
const pem = privateKey.export({ type: "pkcs8", format: "pem" });
const locked = privateKey.export({ type: "sec1", format: "pem", cipher: "aes-128-cbc", passphrase: "open" });

it.each([
  ["as saved", pem, pem],
  ["with a passphrase", locked, locked],
  ["in a quote", pem, pem.replace(/^/gm, "> ").replaceAll("\n", "\r\n")],
  ["in JSON", pem, JSON.stringify({ private_key: pem })],
  ["cut short", pem, pem.split("\n").slice(0, 3).join("\n")],
])("masks a private key %s, and keeps the lines", (_, key, written) => {
  const text = masked(`${written}\n\nKeep it safe.`);
  expect(text).toMatch(/\[masked: private key\].*\n\nKeep it safe\.$/s);
  expect(text.split("\n")).toHaveLength(written.split("\n").length + 2);
  for (const line of key.match(/^[\w+/=]+$/gm)) expect(text).not.toContain(line);
});

it.each([
  "token: <your-token>",
  "password: ${DB_PASSWORD_2}",
  "password: {{ vault_db_password1 }}",
  "api_key = xxxxxxxxxxxxxxxx",
  "password: changeme",
  'token = os.environ["GH_TOKEN_V2"]',
  "secret = base64.b64decode(k8s_v1)",
  "token: OAuth2AccessToken;",
  "password: Optional[SecretStr] = None",
  "secret: prod-db-credentials-v2",
  "token: 3f2b8c1e-9a4d-4e7f-b6a1-0c5d2e8f7a93",
  `password_hash: ${madeUp(64, alphabets.hex)}`,
  `password: $2b$12$${madeUp(53)}`,
  `commit ${madeUp(40, alphabets.hex)}`,
  `nextPageToken: ${value}`,
  "arn:aws:secretsmanager:us-east-1:123456789012:secret:/secret/test/-a1b2c3",
  "arn:aws:secretsmanager:<region>:${AWS::AccountId}:secret:db-password-x7Kq2Z:password:a1b2c3d4e5::",
  '"secret": "arn:aws:kms:us-east-1:123456789012:key/1a2b3c4d"',
  "{{resolve:secretsmanager:db-a1b2c3:SecretString:pw1}}",
  "urn:ietf:params:oauth:token-type:saml2",
  "secret: projects/123456789012/secrets/db1/versions/2",
  `"page": {"token": "${btoa('{"last_id":"100"}')}"}`,
  '"api_key": "sk-tracing-123"',
  "postgres://user:password@localhost/app",
  "https://app:${PASSWORD}@example.com and http://example.com:8080/@ada",
  `ghp_${"x".repeat(36)}`,
  `AKIA${"IOSFODNN7"}EXAMPLE`,
  `${pem.split("\n")[0]}\n...\nPaste the key here`,
])("leaves %j as written", (text) => {
  expect(maskSecrets(text)).toEqual({ text, sightings: [] });
});
