// Builds a case of cases.jsonl as a repository on the branch main. The cases are invented and model-labelled,
// and the people in them are made up.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, readdirSync } from "node:fs";
import { devNull } from "node:os";

const CASES = new URL("cases.jsonl", import.meta.url);

export function loadCases(file = CASES) {
  return readFileSync(file, "utf8")
    .split("\n")
    .filter((line) => line.trim())
    .map((line) => JSON.parse(line));
}

function identity(role, who, date) {
  const person = /^(.+?) <([^<>]+)>$/.exec(who);
  if (!person) throw new Error(`expected "Name <address>", got ${JSON.stringify(who)}`);
  return { [`GIT_${role}_NAME`]: person[1], [`GIT_${role}_EMAIL`]: person[2], [`GIT_${role}_DATE`]: date };
}

export function makeHistory(caseOrId, dir) {
  const history = typeof caseOrId === "string" ? loadCases().find((c) => c.id === caseOrId) : caseOrId;
  if (!history) throw new Error(`no case with id ${JSON.stringify(caseOrId)}`);
  if (existsSync(dir) && readdirSync(dir).length) throw new Error(`${dir} is not empty`);
  mkdirSync(dir, { recursive: true });

  // The caller's git settings must neither change the hashes nor point git at another repository.
  const env = Object.fromEntries(Object.entries(process.env).filter(([key]) => !key.startsWith("GIT_")));
  Object.assign(env, { GIT_CONFIG_GLOBAL: devNull, GIT_CONFIG_NOSYSTEM: "1" });
  const git = (args, input = "", extra = {}) =>
    execFileSync("git", args, {
      cwd: dir,
      env: { ...env, ...extra },
      input,
      encoding: "utf8",
      stdio: "pipe",
    }).trim();
  const blob = (text) => git(["hash-object", "-w", "--stdin"], text);

  const hashes = new Map();
  const hashOf = (ref) => {
    if (!hashes.has(ref)) throw new Error(`${history.id}: ${ref} is not an earlier commit`);
    return hashes.get(ref);
  };
  const fill = (text) =>
    text.replace(/\{\{([\w-]+)(?::(\d+))?\}\}/g, (_, ref, n) => hashOf(ref).slice(0, n && Number(n)));

  git(["init", "--quiet", "--template=", "--initial-branch=main", "--object-format=sha1"]);
  for (const commit of history.commits) {
    if (hashes.has(commit.ref)) throw new Error(`${history.id}: ${commit.ref} is used twice`);
    const parents = commit.parents.map(hashOf);
    git(["read-tree", parents[0] ?? "--empty"]);
    const entries = Object.entries(commit.files).map(([path, text]) =>
      text === null ? `0 ${"0".repeat(40)}\t${path}\0` : `100644 ${blob(text)}\t${path}\0`,
    );
    git(["update-index", "-z", "--index-info"], entries.join(""));
    const who = {
      ...identity("AUTHOR", commit.author, commit.author_date ?? commit.date),
      ...identity("COMMITTER", commit.committer, commit.date),
    };
    const message = fill(commit.message).replace(/(?<!\n)$/, "\n");
    const hash = git(
      ["commit-tree", git(["write-tree"]), ...parents.flatMap((p) => ["-p", p])],
      message,
      who,
    );
    hashes.set(commit.ref, hash);
    if (commit.note) git(["notes", "--ref=ai", "add", "-C", blob(fill(commit.note)), hash], "", who);
  }
  git(["update-ref", "refs/heads/main", hashOf(history.head)]);
  git(["read-tree", "--reset", "-u", "HEAD"]);
  return Object.fromEntries(hashes);
}
