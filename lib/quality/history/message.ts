const MAX_TITLE = 500;
const MAX_NUMBER = 2_000_000_000;

export interface Heading {
  title: string;
  /** Of its pull or merge request. */
  number: number | null;
  /** The branch that it merges. */
  branch: string | null;
}

export function linesOf(message: string): string[] {
  return message.split(/\r\n?|\n/).map((line) => line.trim());
}

export function subjectOf(message: string): string {
  return /\S[^\r\n]*/.exec(message)?.[0].trim() ?? "";
}

export function toNumber(digits: string | undefined): number | null {
  return digits !== undefined && Number(digits) <= MAX_NUMBER ? Number(digits) : null;
}

/** Takes a final `(#N)` off a title. */
export function splitNumber(text: string): { title: string; number: number | null } {
  const found = /\(#(\d+)\)$/.exec(text);
  return { title: found ? text.slice(0, found.index).trimEnd() : text, number: toNumber(found?.[1]) };
}

/** Cut so that it fits an index, and never inside a character. */
export function storedTitle(title: string): string {
  return title.slice(0, MAX_TITLE).replace(/\p{Surrogate}$/u, "");
}

export function readHeading(message: string): Heading {
  const [subject = "", ...body] = linesOf(message).filter(Boolean);
  const pull = /^Merge pull request #(\d+) from [^/\s]+\/(\S+)/i.exec(subject);
  const branch = pull?.[2] ?? /^Merge branch '([^']+)'/i.exec(subject)?.[1] ?? null;
  const request = /^\s{0,20}See merge request \S*!(\d+)\s*?$/im.exec(message);
  // Git's own list of conflicts, and GitLab's pointer, are no titles.
  const described = body[0] !== undefined && !/^(# ?)?Conflicts:$|^See merge request /i.test(body[0]);
  return {
    title: storedTitle(splitNumber(branch !== null && described ? (body[0] ?? "") : subject).title),
    number: toNumber(pull?.[1]) ?? splitNumber(subject).number ?? toNumber(request?.[1]),
    branch,
  };
}
