export const markKinds = {
  address: "The author's or a co-author's address",
  trailer: "A line that starts with",
  footer: "A whole line",
  branch: "A branch that starts with",
  author: "An author's name that ends with",
  label: "A pull request's label",
} as const;

export type MarkKind = keyof typeof markKinds;

export interface Mark {
  tool: string;
  kind: MarkKind;
  /** In an address, `~x` stands for x@users.noreply.github.com, with or without a number in front. */
  value: string;
}

const byTool: Record<string, Partial<Record<MarkKind, string[]>>> = {
  claude: {
    address: ["noreply@anthropic.com", "~claude", "~claude[bot]"],
    footer: ["Generated with Claude Code"],
    trailer: ["Claude-Session:", "Claude-Generated-By:"],
    branch: ["claude/"],
  },
  copilot: {
    address: ["copilot@github.com", "~Copilot", "~copilot-swe-agent[bot]", "~github-advanced-security[bot]"],
    branch: ["copilot/"],
  },
  codex: {
    address: ["codex@openai.com", "noreply@openai.com"],
    footer: ["Generated with Codex"],
    branch: ["codex/"],
  },
  cursor: { address: ["cursoragent@cursor.com"], trailer: ["Made-with: Cursor"] },
  aider: { address: ["aider@aider.chat", "noreply@aider.chat"], author: ["(aider)"] },
  openhands: { address: ["openhands@all-hands.dev", "opendevin@all-hands.dev"] },
  amp: { address: ["amp@ampcode.com"], trailer: ["Amp-Thread-ID:"] },
  opencode: { address: ["noreply@opencode.ai"] },
  devin: { address: ["~devin-ai-integration[bot]"] },
  jules: { address: ["~google-labs-jules[bot]"] },
  kiro: { address: ["~kiro-agent"] },
  "amazon-q": { address: ["~amazon-q-developer[bot]"] },
};

export const builtInMarks: Mark[] = Object.entries(byTool).flatMap(([tool, kinds]) =>
  Object.entries(kinds).flatMap(([kind, values]) =>
    values.map((value) => ({ tool, kind: kind as MarkKind, value })),
  ),
);

export const builtInBots = ["actions@github.com", "github-actions@github.com", "bot@renovateapp.com"];

export const UNKNOWN_TOOL = "other";
