import semver from "semver";

/** The name of a source's only version, and an alias for the newest of several. */
export const LATEST = "latest";

const naturalOrder = new Intl.Collator("en", { numeric: true });

function compareVersions(a: string, b: string): number {
  if (a === LATEST || b === LATEST) return Number(a === LATEST) - Number(b === LATEST);
  const [coreA = "", preA] = a.replace(/^v(?=\d)/i, "").split(/-(?=[a-z])/i);
  const [coreB = "", preB] = b.replace(/^v(?=\d)/i, "").split(/-(?=[a-z])/i);
  // 4.0-beta comes before 4.0.
  return naturalOrder.compare(coreA, coreB) || Number(!preA) - Number(!preB) || naturalOrder.compare(a, b);
}

export function newestFirst<Version extends { name: string }>(versions: readonly Version[]): Version[] {
  return versions.toSorted((a, b) => compareVersions(b.name, a.name));
}

/** The version of that name, or the newest when none or `latest` is asked for. */
export function chooseVersion<Version extends { name: string }>(
  versions: readonly Version[],
  wanted?: string,
): Version | undefined {
  if (wanted === undefined || wanted === LATEST) return newestFirst(versions)[0];
  return versions.find((version) => version.name === wanted);
}

/** Whether a version's name and a range have a release in common: `4.x` and `^4.1` do, and so do `4.2` and `4`. */
function overlaps(name: string, range: string): boolean {
  const [a, b] = [name, range].map((text) =>
    /\d/.test(text) ? semver.validRange(text.toLowerCase().replace(/-[a-z][\w.]*$/, "")) : null,
  );
  return a && b ? semver.intersects(a, b) : name.toLowerCase() === range.toLowerCase();
}

/** What an agent means: the version of that name, else the newest in that range, and a supported one if there is one. */
export function resolveVersion<Version extends { name: string; deprecated: boolean }>(
  versions: readonly Version[],
  wanted = LATEST,
): Version | undefined {
  const named = wanted === LATEST ? undefined : versions.find(({ name }) => name === wanted);
  const inRange = newestFirst(versions).filter(
    ({ name }) => wanted.toLowerCase() === LATEST || overlaps(name, wanted),
  );
  return named ?? inRange.find(({ deprecated }) => !deprecated) ?? inRange[0];
}

/** Whether a document that names the versions it was written for is about this one. */
export function appliesTo(writtenFor: string[] | undefined, name: string): boolean {
  return name === LATEST || !writtenFor?.length || writtenFor.some((range) => overlaps(name, range));
}

/** "freight-sdk 4.x", or the bare name of a source that has no numbered versions. */
export function versionLabel({ source, version }: { source: string; version: string }): string {
  return version === LATEST ? source : `${source} ${version}`;
}

export function isPublished(source: { versions: { liveRelease: number }[] }): boolean {
  return source.versions.some(({ liveRelease }) => liveRelease > 0);
}
