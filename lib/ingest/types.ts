export const documentClasses = [
  "framework",
  "blueprint",
  "practice",
  "decision",
  "reference",
  "api",
  "runbook",
  "policy",
] as const;
export type DocumentClass = (typeof documentClasses)[number];

export const connectorKinds = ["folder", "git", "file", "url", "site", "npm", "pypi", "confluence"] as const;
export type ConnectorKind = (typeof connectorKinds)[number];

export interface SourceLocation {
  kind: ConnectorKind;
  /** An absolute path, a URL, `npm:NAME` or `pypi:NAME`. */
  location: string;
  /** A branch, tag, tag pattern or commit, or a package's version or range. Null for the default. */
  ref: string | null;
  /** Becomes the source's root: paths and globs are relative to it. */
  subfolder: string | null;
  include: string[];
  exclude: string[];
  /** Where a package is looked up; null for the public registry. */
  registry: string | null;
}

/** Sent only to the origin of the location, or of its registry. */
export interface Credentials {
  /** With it the token is a password, for Basic authentication. */
  username?: string;
  token?: string;
  /** A private key without a passphrase, and the lines of known_hosts that vouch for its server. */
  ssh_key?: string;
  known_hosts?: string;
  headers?: Record<string, string>;
}

export interface ConnectorOptions {
  /** A folder that this location alone may keep between syncs. Deleting it loses nothing. */
  cacheDir: string;
  /** The host names, in lower case, that may resolve to a private address. */
  privateHosts: string[];
  credentials?: Credentials;
  /** Reports how many pages or files have been fetched so far. */
  onProgress?(fetched: number): void;
  signal?: AbortSignal;
}

export interface SourceFile {
  /** Relative to the source's root, with forward slashes. */
  path: string;
  /** Changes whenever the content does. With it, an unchanged file need not be read. */
  fingerprint?: string;
  /** The encoding that its server declared. */
  charset?: string;
  read(): Promise<Uint8Array>;
}

export interface OwnerSuggestion {
  team: string;
  /** The file that names it. */
  from: string;
}

export interface SkippedFile {
  /** A folder that was skipped whole ends in a slash. */
  path: string;
  reason: string;
  /**
   * True when the file should have been a document but could not be read. Its published revision, if
   * any, then stays as it is, where an ignored file's is removed.
   */
  heldBack: boolean;
}

/** A location's files at one moment. A connector that cannot list them all throws instead. */
export interface Snapshot {
  /** Files of a known format that the globs let through, sorted by path. */
  files: SourceFile[];
  skipped: SkippedFile[];
  commit: string | null;
  /** What was read, where no commit says so: "left-pad 1.3.0". */
  label?: string;
  /** When an author last changed each path, for those whose date the location knows. */
  lastChanged?(paths: string[]): Promise<Map<string, Date>>;
  /** Best first. */
  suggestedOwners?: OwnerSuggestion[];
  close(): Promise<void>;
}

export interface Connector {
  open(location: SourceLocation, options: ConnectorOptions): Promise<Snapshot>;
}

/** What a document says about itself. Absent keys are left out. */
export interface FrontMatter {
  title?: string;
  owner?: string;
  /** YYYY-MM-DD. */
  reviewed?: string;
  class?: DocumentClass;
  area?: string;
  versions?: string[];
  deprecated_versions?: string[];
  sensitivity?: string[];
  readers?: string[];
  audience?: string[];
  environments?: string[];
  status?: string;
  replaces?: string[];
  supersedes?: string[];
  /** A path, `source:path`, a URL, or a decision's number such as "ADR-0015". */
  superseded_by?: string;
  /** YYYY-MM-DD. From this day on, a deprecated document is no longer served. */
  sunset?: string;
  example_for?: string[];
  policy_behind?: string[];
  /** Its type, if it is a record of the policy library. */
  record?: string;
}

export interface Passage {
  /** The headings above the passage, outermost first, as plain text. */
  headings: string[];
  /** Lines of the document's text, counted from 1, both ends included. */
  startLine: number;
  endLine: number;
  /** Valid Markdown on its own. */
  text: string;
}

export type StructuredFormat = "json" | "yaml" | "protobuf" | "graphql" | "code";
export type DocumentFormat =
  | "markdown"
  | "mdx"
  | "rst"
  | "notebook"
  | "text"
  | "html"
  | "asciidoc"
  | "csv"
  | "pdf"
  | "docx"
  | "pptx"
  | "xlsx"
  | "odt"
  | StructuredFormat;

export interface ReadOptions {
  /** The encoding that the source names, for files that are not Unicode. */
  encoding?: string;
  /** The encoding that the file's server declared. */
  charset?: string;
}

/** Something in a document that its reviewer should see. It never quotes a secret. */
export interface ContentFinding {
  check: "secrets" | "injection" | "oversized_passages";
  message: string;
}

export interface ParsedDocument {
  format: DocumentFormat;
  title: string;
  /** What `read_doc` gives: Markdown and plain text as written, other formats converted to Markdown. */
  text: string;
  /** How many lines at the start of `text` are front matter. */
  frontMatterLines: number;
  frontMatter: FrontMatter;
  passages: Passage[];
  warnings: string[];
  findings: ContentFinding[];
}

export type ReadResult = { document: ParsedDocument } | { skipped: SkippedFile };

/** A heading and everything under it, subsections included. */
export interface Section {
  heading: string;
  level: number;
  startLine: number;
  endLine: number;
}
