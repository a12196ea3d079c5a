import { stringify } from "yaml";

export const record = (type, fields, body = "") =>
  `---\n${stringify({ record: type, ...fields })}---\n\n${body}\n`;

export const statement = (code, rule, more = {}) =>
  record(
    "statement",
    { code, title: `About ${code}`, domain: "data", enforcement: "mandatory", ...more },
    rule,
  );

export const term = (key, more = {}, definition = "It is defined.") =>
  record("term", { key, title: key, ...more }, definition);

export const assembly = (code, version, statements) =>
  record("assembly", { code, title: `All of ${code}`, version, statements });

export const policyScopes = ["statement:read", "glossary:read", "assembly:read"];

/** A small library. Only restricted readers may read SECRET-1, and so the whole of ALL. */
export const libraryFiles = {
  "encrypt.md": statement(
    "DATA-1",
    "Encrypt personal data at rest.\n\n## Why\n\nDisks get lost.\n\n## Check\n\n```sh\nnpm run lint:data\n```",
    {
      controls: ["base:DP-01"],
      required_actions: ["Declare it, then tell security"],
      approver: "security",
    },
  ),
  "retain.md": statement("DATA-2", "Delete records after two years.", {
    enforcement: "recommended",
    actors: ["Coding agent"],
    maturity: "trial",
  }),
  "review.md": statement("CHG-1", "A person reviews each change.", {
    domain: "change",
    actors: ["developer"],
  }),
  "retired.md": statement("OLD-1", "Send a fax.", { status: "deprecated" }),
  "secret.md": statement("SECRET-1", "Hide the personal vault.", {
    domain: "covert",
    sensitivity: "restricted",
    controls: ["DP-2"],
  }),
  "open.md": assembly("OPEN", "1.0", ["DATA-2", "DATA-1"]),
  "all.md": assembly("ALL", "1", ["DATA-1", "SECRET-1"]),
  "base.md": record("framework", { code: "base", title: "Baseline" }),
  "dp-1.md": record(
    "control",
    { code: "DP-1", title: "Encryption", framework: "base" },
    "Protect stored data.",
  ),
  "dp-2.md": record("control", { code: "DP-2", title: "Vaults", framework: "base" }, "Lock them."),
  "data.md": term("data"),
  "pii.md": term("personal-data", {
    title: "Personal data",
    aliases: ["PII"],
    broader: "data",
    related: "codename",
    statements: ["DATA-1", "SECRET-1"],
  }),
  "codename.md": term("codename", { aliases: ["fax"], sensitivity: "restricted" }),
};
