/** The checks that a source sets to block or to warn. */
export const checkCatalog = {
  mass_removal: { title: "Sudden loss", summary: "It removes a large share of the documents." },
  loosened_access: { title: "Loosened access", summary: "It lets more people read a document." },
  secrets: { title: "Secrets", summary: "A document holds a secret, which was masked." },
  injection: {
    title: "Prompt injection",
    summary: "A document addresses an agent, or had hidden text, which was removed.",
  },
  unreadable_files: {
    title: "Unreadable files",
    summary: "The sync held back a file that it could not read.",
  },
  oversized_passages: {
    title: "Oversized passages",
    summary: "A block is too long for a passage, and has no place to cut it.",
  },
  duplicates: { title: "Duplicates", summary: "A document has the same text as another." },
  broken_relations: { title: "Broken relations", summary: "A document names another that cannot be found." },
} as const;

export type CheckName = keyof typeof checkCatalog;
export const checkNames = Object.keys(checkCatalog) as CheckName[];

/** Real documentation is full of example keys and prompts, so the other checks only warn. */
export const blockingByDefault: CheckName[] = ["loosened_access", "mass_removal"];

export const findingCatalog = {
  ...checkCatalog,
  undoes_rollback: {
    title: "Undoes a rollback",
    summary: "It changes documents that were rolled back, and may undo that rollback.",
  },
  invalid_records: {
    title: "Invalid policy records",
    summary: "A record is incomplete, repeats a code, names one that does not exist, or closes a cycle.",
  },
  evaluation_leak: {
    title: "Leak",
    summary: "If it were live, an evaluation case would be served a document that it must never see.",
  },
  critical_case_broken: {
    title: "Broken critical case",
    summary: "If it were live, a critical evaluation case that passes today would fail.",
  },
  case_broken: {
    title: "Broken case",
    summary: "If it were live, an evaluation case that passes today would fail.",
  },
  supersedes_other_team: {
    title: "Another team's document",
    summary: "It supersedes a document of another team, which takes effect once that team agrees.",
  },
} as const;

export type FindingCode = keyof typeof findingCatalog;

export interface CheckFinding {
  code: FindingCode;
  /** It names and counts no document, since not every viewer may read them all. */
  message: string;
  /** `block` takes a reason to override, and `review` only a person. Neither publishes by itself. */
  effect: "block" | "review" | "warn";
}

/** What a check found in one document. */
export interface ChangeFinding {
  check: FindingCode;
  message: string;
}

/** What the evaluation gate finds. No setting of a source makes the first two a mere warning. */
export const gateCodes: FindingCode[] = ["evaluation_leak", "critical_case_broken", "case_broken"];
const fixedEffects: Partial<Record<FindingCode, CheckFinding["effect"]>> = {
  invalid_records: "block",
  evaluation_leak: "block",
  critical_case_broken: "block",
  undoes_rollback: "review",
};

export function grade(codes: FindingCode[], blockingChecks: string[]): CheckFinding[] {
  return codes.map((code) => ({
    code,
    message: findingCatalog[code].summary,
    effect: fixedEffects[code] ?? (blockingChecks.includes(code) ? "block" : "warn"),
  }));
}

export function findingsOf(proposal: { checks: unknown }): CheckFinding[] {
  return proposal.checks as CheckFinding[];
}

export const isBlocked = (checks: CheckFinding[]): boolean => checks.some(({ effect }) => effect === "block");
export const needsPerson = (checks: CheckFinding[]): boolean =>
  checks.some(({ effect }) => effect !== "warn");
