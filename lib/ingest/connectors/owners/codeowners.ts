import { posix } from "node:path";
import ignore, { type Ignore } from "ignore";
import { teamSlug } from "./team-slug";

interface Rule {
  pattern: string;
  matches(path: string): boolean;
  teams: string[];
  /** GitLab's `!pattern`, which no later rule of its section overrides. */
  excludes: boolean;
}

/** GitLab's `^[Name][approvals] @default/owners`. */
const sectionHeader = /^\^?\[([^\]]+)\](?:\[\d*\])?(?:\s+(.*))?$/;
/** Each wildcard multiplies the time that a failing match can take. */
const maxWildcards = 5;
/** Beyond this many pairs of a rule and a file, an even sample of the files is counted. */
const maxComparisons = 1_000_000;

/** The teams that own any of the paths, the one with the most first. */
export function teamsOfCodeowners(text: string, paths: string[]): string[] {
  const sections = parseSections(text);
  const step = Math.ceil((sections.flat().length * paths.length) / maxComparisons);
  const counts = new Map<string, number>();
  for (const path of paths.filter((_, index) => index % step === 0)) {
    for (const team of new Set(sections.flatMap((rules) => ruleOfPath(rules, path)?.teams ?? []))) {
      counts.set(team, (counts.get(team) ?? 0) + 1);
    }
  }
  return [...counts].sort(([, a], [, b]) => b - a).map(([team]) => team);
}

/** A function from a path to the rule that decides its owners in each section, where that names a team. */
export function compileCodeowners(text: string): (path: string) => Pick<Rule, "pattern" | "teams">[] {
  const sections = parseSections(text);
  return (path) =>
    sections.flatMap((rules) => ruleOfPath(rules, path) ?? []).filter(({ teams }) => teams.length > 0);
}

function ruleOfPath(rules: Rule[], path: string): Rule | undefined {
  if (rules.some((rule) => rule.excludes && rule.matches(path))) return undefined;
  return rules.findLast((rule) => rule.matches(path));
}

/** Each section names owners of its own. GitHub's files are one section. */
function parseSections(text: string): Rule[][] {
  const sections = new Map<string, Rule[]>();
  let section = { name: "", owners: [] as string[] };
  for (const line of text.split(/[\r\n]/).map((untrimmed) => untrimmed.trim())) {
    const header = sectionHeader.exec(line);
    if (header) {
      section = { name: (header[1] ?? "").toLowerCase(), owners: wordsOf(header[2] ?? "") };
      continue;
    }
    const [pattern, ...owners] = wordsOf(line);
    if (!pattern || (pattern.match(/\*+/g) ?? []).length > maxWildcards) continue;
    const rules = sections.get(section.name) ?? [];
    sections.set(section.name, rules);
    rules.push({
      pattern,
      matches: matcherOf(pattern.replace(/^!/, "").normalize("NFC")),
      teams: teamsAmong(owners.length > 0 ? owners : section.owners),
      excludes: pattern.startsWith("!"),
    });
  }
  return [...sections.values()];
}

/** The words before any comment. A backslash keeps a space in its word. */
function wordsOf(line: string): string[] {
  const words = line.match(/(?:\\.|[^\s\\])+/g) ?? [];
  const comment = words.findIndex((word) => word.startsWith("#"));
  return comment === -1 ? words : words.slice(0, comment);
}

/** A lone `@name` is left out: nothing tells a person from one of GitLab's top-level groups. */
function teamsAmong(owners: string[]): string[] {
  return owners.flatMap((owner) => (/^@[^@/]+\//.test(owner) ? (teamSlug(posix.basename(owner)) ?? []) : []));
}

function matcherOf(pattern: string): (path: string) => boolean {
  // Looking for the pattern's plain parts first spares most paths the full match.
  const plainParts = /[[\\]/.test(pattern) ? [] : pattern.split(/[*?/]/).filter(Boolean);
  // Unlike in .gitignore, docs/* stops short of the folders in docs.
  const isShallow = pattern.endsWith("/*") && !pattern.includes("**");
  let matcher: Ignore | undefined;
  return (path) => {
    if (!plainParts.every((part) => path.includes(part))) return false;
    matcher ??= ignore({ ignorecase: false, allowRelativePaths: true }).add(pattern);
    if (isShallow && path.includes("/") && matcher.ignores(`${posix.dirname(path)}/`)) return false;
    return matcher.ignores(path);
  };
}
