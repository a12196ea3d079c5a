import { quoted, RowFault } from "./faults";
import { refuseRounded, type FieldTexts } from "./field-texts";

interface Target {
  commit?: string;
  pull?: number;
}

const commitUrl = /^\S+\/(?:commits?\/|[^/?\s]*\?commit_id=)([\da-f]{7,64})(?:[/?#.]\S*)?$/i;
const pullUrl = /^\S+\/(?:pulls?|merge_requests|pull-requests|pullrequest)\/(\d+)(?:[/?#.]\S*)?$/i;
const pullReference =
  /^(?:(?:[\w.-]+\/)*[\w.-]*[#!]|(?:pr|mr|pull request|merge request)[ -]?[#!]?) ?(\d+)$/i;
const MAX_TARGET_LENGTH = 2000;

/** A URL or `#123` says what it is, whichever column it stands in. */
function selfEvident(field: string, text: string): Target | null {
  if (text.length > MAX_TARGET_LENGTH) throw new RowFault(`${field}: ${quoted(text)} is too long.`);
  if (text.split(/[,;\s]+/).filter((word) => /^[#!]\d|:\/\//.test(word)).length > 1) {
    throw new RowFault(
      `${field}: ${quoted(text)} names more than one thing. Give one commit or pull request.`,
    );
  }
  const commit = commitUrl.exec(text)?.[1];
  if (commit) return { commit };
  const pull = (pullUrl.exec(text) ?? pullReference.exec(text))?.[1];
  return pull ? { pull: Number(pull) } : null;
}

/** Spreadsheets group thousands, and pandas writes 12.0 in a column that has gaps. */
function pullNumber(text: string): number {
  refuseRounded("pull", text);
  const whole = /^(\d+)(?:[.,]00?)?$/.exec(text)?.[1];
  if (whole) return Number(whole);
  if (/^\d{1,3}[.,]000$/.test(text)) {
    throw new RowFault(`pull: ${quoted(text)} may have decimals or thousands. Write the digits alone.`);
  }
  const grouped = /^(\d{1,3}(?:[,.'’\s]\d{3})+)(?:[.,]00?)?$/.exec(text)?.[1];
  if (grouped) return Number(grouped.replace(/\D/g, ""));
  throw new RowFault(
    `pull: ${quoted(text)} is not a pull request. Give its number, such as 123, or its URL.`,
  );
}

/** A tracker's export may span the company, and every project has a pull request of each number. */
function refuseOtherProject(text: string, project: string): void {
  const named =
    /^\w+:\/\/[^/]+\/(.+?)\/(?:-\/)?(?:pulls?|merge_requests)\/\d|^([\w./-]+\/[\w.-]+)[#!]\d/.exec(text);
  const path = named?.[1] ?? named?.[2];
  if (path && !`/${path.toLowerCase()}`.endsWith(`/${project.toLowerCase()}`))
    throw new RowFault(`${quoted(text)} is of another project than ${project}.`);
}

export function parseTarget({ commit, pull }: FieldTexts, project?: string): Target {
  if (!commit && !pull) throw new RowFault("Give a commit or a pull request.");
  if (commit) refuseRounded("commit", commit);
  const fromCommit = commit ? (selfEvident("commit", commit) ?? { commit }) : {};
  const fromPull = pull ? (selfEvident("pull", pull) ?? { pull: pullNumber(pull) }) : {};
  if (project) for (const text of [commit, pull]) refuseOtherProject(text ?? "", project);
  // Where both columns give the same kind, the column of that kind counts.
  return { ...fromPull, ...fromCommit, ...(fromPull.pull === undefined ? {} : { pull: fromPull.pull }) };
}
