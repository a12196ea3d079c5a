export const textKeys = ["title", "owner", "area", "status", "superseded_by", "record"] as const;
export const restrictionKeys = ["sensitivity", "readers"] as const;
export const listKeys = [
  "versions",
  "deprecated_versions",
  "audience",
  "environments",
  "replaces",
  "supersedes",
  "example_for",
  "policy_behind",
] as const;

export type RestrictionKey = (typeof restrictionKeys)[number];

const knownKeys = [
  ...textKeys,
  ...restrictionKeys,
  ...listKeys,
  "reviewed",
  "sunset",
  "class",
  "deprecated",
] as const;
export type KnownKey = (typeof knownKeys)[number];

const otherSpellings: [pattern: RegExp, key: KnownKey][] = [
  [/^(?:(?:date)?(?:last)?reviewed|lastreview|review(?=date))(?:on|at|date)?$/, "reviewed"],
  [/^(?:successor|replacedby|supercededby)$/, "superseded_by"],
  [/^supercedes$/, "supersedes"],
  [/^sunset(?:on|at|date)$/, "sunset"],
];

/** Keys whose date stands in for a missing review date, best first. */
export const changeDateKeys = [/^(?:last)?(?:updated?|modified|mod)(?:on|at|date)?$/, /^date$/];

export function lettersOf(key: string): string {
  return key
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[\s_\p{Pd}\p{Cf}]/gu, "");
}

const keyByLetters = new Map<string, KnownKey>(knownKeys.map((key) => [lettersOf(key), key]));

/** The key that a spelling stands for, in any letter case and with any separator between its words. */
export function knownKeyOf(written: string): KnownKey | null {
  const letters = lettersOf(written);
  return keyByLetters.get(letters) ?? otherSpellings.find(([pattern]) => pattern.test(letters))?.[1] ?? null;
}

export function isChangeDateKey(written: string): boolean {
  return changeDateKeys.some((pattern) => pattern.test(lettersOf(written)));
}

/** The restriction that a key names or nearly names. Not by edit distance: `headers` is no typo. */
export function restrictionMeantBy(written: string): RestrictionKey | null {
  const letters = lettersOf(written).replace(/^colophon\W?|[:=].*$/s, "");
  if (/^sens?[ia]?t[ia]?v(?:i?ty|ities|it|iy|e)(?:labels?|levels?)?$/.test(letters)) return "sensitivity";
  return /^(?:allowed)?(?:r(?:ea|ae|e|ee)de?rs|reader)(?:list|groups?)?$/.test(letters) ? "readers" : null;
}

/** Whether text that could not be parsed may hold a restriction: before a colon, or first on its line. */
export function mentionsRestriction(text: string): boolean {
  const plain = text.normalize("NFKC").replace(/\p{Cf}/gu, "");
  const keys = plain.matchAll(/(?<![\w-])([\w-]{1,40})(?: ([\w-]{1,20}))?["']?[ \t]{0,20}[:=]/g);
  const firstWords = plain.matchAll(/^[ \t"'?-]{0,40}([\w-]{1,40})/gm);
  return [...keys, ...firstWords].some(
    ([, first = "", second = ""]) => restrictionMeantBy(first + second) ?? restrictionMeantBy(second),
  );
}

export function isOneOf<Key extends string>(keys: readonly Key[], key: string): key is Key {
  return (keys as readonly string[]).includes(key);
}
