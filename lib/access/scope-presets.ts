import type { Permission } from "./permissions";

/** The scopes that keys are commonly made with. */
export const scopePresets = {
  agent: { title: "Coding agent", summary: "Searches and reads", scopes: ["doc:read"] },
  policy: {
    title: "Policy agent",
    summary: "Reads the policy library",
    scopes: ["statement:read", "glossary:read", "assembly:read"],
  },
  pipeline: { title: "Pipeline", summary: "Adds and syncs sources", scopes: ["doc:read", "source:manage"] },
  evaluator: { title: "Evaluator", summary: "Runs evaluation suites", scopes: ["doc:read", "eval:run"] },
  reporter: { title: "Reporter", summary: "Sends coverage and defects", scopes: ["change:report"] },
  auditor: { title: "Auditor", summary: "Reads the audit trail", scopes: ["audit:read"] },
} as const satisfies Record<string, { title: string; summary: string; scopes: Permission[] }>;

export type PresetName = keyof typeof scopePresets;
export const presetNames = Object.keys(scopePresets) as PresetName[];
