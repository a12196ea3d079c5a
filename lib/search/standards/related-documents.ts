import { Prisma, runPrepared } from "@/lib/platform/db";
import { liveDocumentAt, type LiveRevision } from "@/lib/sources/documents/live-document";
import type { ReadingScope, ServedVersion } from "@/lib/sources/documents/served-versions";
import type { RelationKind } from "@/lib/sources/sync/relations";

export interface OpenDocument extends LiveRevision {
  version: ServedVersion;
  path: string;
  class: string;
}

export interface Related {
  kind: RelationKind;
  /** The document that we started from names this one. Otherwise this one names it. */
  named: boolean;
  document: OpenDocument;
}

const MAX_RELATED = 40;

export async function openDocument(
  scope: ReadingScope,
  version: ServedVersion,
  path: string,
): Promise<OpenDocument | undefined> {
  const live = await liveDocumentAt(scope.accessClassIds, version, path);
  return live && { ...live, version, path, class: live.frontMatter.class ?? version.class };
}

/** The readable documents at the other end of a document's relations, in the scope's version of each source. */
export async function relatedDocuments(
  scope: ReadingScope,
  { revisionId, version, path }: OpenDocument,
): Promise<Related[]> {
  const versionIds = scope.versions.map(({ id }) => id);
  const ends = await runPrepared<Omit<Related, "document"> & { source: string; path: string }>(Prisma.sql`
    SELECT kind, true AS named, coalesce(nullif(source, ''), ${version.source}) AS source, path
    FROM "Relation" WHERE "revisionId" = ${revisionId}
    UNION ALL
    SELECT x.kind, false, s.slug, d.path FROM "Relation" x JOIN "Document" d ON d."liveRevisionId" = x."revisionId"
    JOIN "SourceVersion" v ON v.id = d."versionId" JOIN "Source" s ON s.id = v."sourceId"
    WHERE x.path = ${path} AND (x.source = ${version.source} OR (x.source = '' AND v.id = ${version.id}))
      AND v.id = ANY(${versionIds}) AND d."accessClassId" = ANY(${scope.accessClassIds})
    ORDER BY named DESC, source, path`);
  const related: Related[] = [];
  for (const { kind, named, ...end } of ends) {
    const its = scope.versions.find(({ source }) => source === end.source);
    const document = its && (await openDocument(scope, its, end.path));
    if (document && related.push({ kind, named, document }) === MAX_RELATED) break;
  }
  return related;
}
