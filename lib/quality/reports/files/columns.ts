export interface Columns {
  /** The names of each field. Where a file has several, such as Jira's key and id, the earliest counts. */
  names: Record<string, readonly string[]>;
  /** The field that a file needs besides a commit or a pull request. */
  required: string;
}

const targetNames = {
  commit: [
    "commit",
    "commit sha",
    "commit hash",
    "commit id",
    "sha",
    "sha1",
    "hash",
    "git commit",
    "git sha",
    "revision",
    "commit url",
    "commit link",
    "caused by",
    "introduced by",
  ],
  pull: [
    "pull",
    "pr",
    "pull request",
    "merge request",
    "mr",
    "pull number",
    "pr number",
    "pull request number",
    "merge request number",
    "mr number",
    "pr no",
    "pr id",
    "pull request id",
    "merge request iid",
    "mr iid",
    "pr url",
    "pr link",
    "pull request url",
    "merge request url",
    "mr url",
  ],
};

export const defectColumns: Columns = {
  required: "id",
  names: {
    ...targetNames,
    id: [
      "issue key",
      "key",
      "id",
      "ticket",
      "ticket id",
      "ticket number",
      "issue id",
      "issue number",
      "defect id",
      "bug id",
      "incident id",
      "incident number",
      "issue",
      "number",
    ],
    kind: ["kind", "type", "issue type", "work item type", "ticket type", "defect type"],
    title: ["title", "summary", "subject", "short description"],
    url: ["url", "link", "issue url", "ticket url", "html url", "web url"],
    at: [
      "at",
      "found",
      "found at",
      "detected",
      "detected at",
      "date",
      "created",
      "created at",
      "created on",
      "created date",
      "date created",
      "opened",
      "opened at",
      "reported",
      "reported at",
      "timestamp",
    ],
  },
};

export const tagColumns: Columns = {
  required: "tool",
  names: {
    ...targetNames,
    tool: ["tool", "tool name", "ai tool", "agent", "ai agent", "assistant", "ai assistant"],
    origin: ["origin", "source", "reported by"],
  },
};

/** `Pull Request`, `pull_request` and Jira's `Custom field (Pull request)` are one name. */
export function nameKey(name: string): string {
  return name
    .toLowerCase()
    .replace(/^custom field|\(utc\)/g, "")
    .replace(/[^\p{L}\p{N}]/gu, "");
}

/** The positions among `names` of each field that they hold. */
export function findFields(names: string[], columns: Columns): Map<string, number[]> {
  const keys = names.map(nameKey);
  const fields = new Map<string, number[]>();
  for (const [field, synonyms] of Object.entries(columns.names)) {
    const best = synonyms.map((synonym) => synonym.replaceAll(" ", "")).find((key) => keys.includes(key));
    if (best)
      fields.set(
        field,
        keys.flatMap((key, position) => (key === best ? [position] : [])),
      );
  }
  return fields;
}

/** What `names` lack to be a usable header. */
export function missingColumns(names: string[], columns: Columns): string[] {
  const fields = findFields(names, columns);
  return [
    ...(fields.has(columns.required) ? [] : [`"${columns.required}"`]),
    ...(fields.has("commit") || fields.has("pull") ? [] : ['"commit" or "pull"']),
  ];
}
