import { type PathLimits, reachIn } from "@/lib/access/paths";
import type { Principal } from "@/lib/access/principal";
import { visibleTo } from "@/lib/access/visibility";
import { unique } from "@/lib/platform/collections";
import { db, Prisma, type Reader, runPrepared } from "@/lib/platform/db";
import { AppError } from "@/lib/platform/errors";
import { sourceNotFound, versionNotFound } from "../find-source";
import { resolveVersion } from "../versions";

/** A published version, with what a citation needs from its source, and the paths that the reader has in it. */
export interface ServedVersion extends PathLimits {
  id: string;
  name: string;
  release: number;
  sourceId: string;
  source: string;
  owner: string;
  class: string;
  deprecated: boolean;
  /** Where its passages are indexed. */
  indexTable: string | null;
}

export interface ReadingScope {
  accessClassIds: string[];
  /** At most one of each source. */
  versions: ServedVersion[];
  /** The readable sources that lack the version asked for. */
  lacking: string[];
}

async function explainMissingSource(principal: Principal, slug: string): Promise<AppError> {
  const unpublished = await db().source.count({
    where: { ...visibleTo(principal).source, slug, lastRelease: 0 },
  });
  if (unpublished) return new AppError("source_not_found", `${slug} has no published release yet.`);
  return sourceNotFound(db(), principal, slug);
}

/** What a request may read: its access classes, and the version asked for (else the newest that is not deprecated) of each source. */
export async function readingScope(
  principal: Principal,
  wanted: { source?: string; version?: string },
  read: Reader = runPrepared,
): Promise<ReadingScope> {
  const slug = wanted.source ?? null;
  const visible = visibleTo(principal);
  const found = await read<Omit<ServedVersion, "within"> & { accessClassIds: string[] }>(Prisma.sql`
    SELECT v.id, v.name, v."liveRelease" AS release, s.id AS "sourceId", s.slug AS source, g.name AS owner, s.class,
      v.deprecation IS NOT NULL AS deprecated, w."indexTable", permitted.ids AS "accessClassIds",
      ARRAY(SELECT path FROM (${visible.barredPaths}) AS barred WHERE "sourceId" = s.id) AS barred
    FROM (
      SELECT "sourceId", array_agg(id) AS ids FROM "AccessClass"
      WHERE id IN (${visible.accessClassIds}) GROUP BY "sourceId") AS permitted
    JOIN "Source" s ON s.id = permitted."sourceId" JOIN "Workspace" w ON w.id = s."workspaceId"
    JOIN "Group" g ON g.id = s."ownerId" JOIN "SourceVersion" v ON v."sourceId" = s.id
    WHERE v."liveRelease" > 0 AND (${slug}::text IS NULL OR s.slug = ${slug})`);
  const rows = found.map((row) => ({ ...row, within: reachIn(principal.reach, row.sourceId) }));
  const accessClassIds = unique(rows.flatMap((row) => row.accessClassIds));

  if (slug !== null) {
    if (rows.length === 0) throw await explainMissingSource(principal, slug);
    const version = resolveVersion(rows, wanted.version);
    if (!version) throw versionNotFound({ slug, versions: rows }, wanted.version);
    return { accessClassIds, versions: [version], lacking: [] };
  }
  const bySource = new Map<string, ServedVersion[]>();
  for (const row of rows) bySource.set(row.sourceId, [...(bySource.get(row.sourceId) ?? []), row]);
  const versions = [...bySource.values()].flatMap(
    (ofSource) => resolveVersion(ofSource, wanted.version) ?? [],
  );
  if (rows.length > 0 && versions.length === 0) {
    throw new AppError(
      "version_not_found",
      `No source has a version "${wanted.version}". list_sources names each source's versions.`,
    );
  }
  const searched = new Set(versions.map(({ source }) => source));
  return {
    accessClassIds,
    versions,
    lacking: unique(rows.map(({ source }) => source))
      .filter((source) => !searched.has(source))
      .sort(),
  };
}
