// A case asks as some groups, and names documents. Neither may show anyone more than they could read themselves.
import { covers } from "@/lib/access/group-reader";
import { type Needed, type Principal, requirePermission } from "@/lib/access/principal";
import { visibleTo } from "@/lib/access/visibility";
import { unique } from "@/lib/platform/collections";
import { Prisma, type Tx } from "@/lib/platform/db";
import { AppError } from "@/lib/platform/errors";
import { isFolder, parseReference, referencesOf } from "./references";
import type { CaseSpec } from "./suite-format";

export interface StoredCase {
  spec: CaseSpec;
  groupIds: string[];
  authorId: string;
}

export const seesEvaluations: Needed = ["eval:read", "eval:run", "eval:manage"];

export function toStoredCase({
  spec,
  groupIds,
  authorId,
}: Omit<StoredCase, "spec"> & { spec: unknown }): StoredCase {
  return { spec: spec as CaseSpec, groupIds, authorId };
}

/** Otherwise a case would be a way to search as someone else, and a leak to those groups would pass unseen. */
export async function requireCover(tx: Tx, principal: Principal, cases: StoredCase[]): Promise<void> {
  requirePermission(principal, "doc:read");
  for (const { spec, groupIds } of new Map(cases.map((each) => [each.groupIds.join(), each])).values()) {
    if (await covers(tx, principal, groupIds)) continue;
    const who = spec.groups.join(", ") || "any member";
    const message = `The case "${spec.name}" asks as ${who}, who may read documents that you may not.`;
    throw new AppError("missing_permission", message, { fields: { groups: message } });
  }
}

/** Those that name existing documents, none of which the viewer may read. A waiting document counts as its latest text does. */
async function forbiddenAmong(tx: Tx, viewer: Principal, references: string[]): Promise<Set<string>> {
  if (references.length === 0) return new Set();
  const wanted = references.map((reference) => {
    const { source, path } = parseReference(reference);
    return { reference, source, path, folder: isFolder(path) };
  });
  const at = (place: Prisma.Sql): Prisma.Sql => Prisma.sql`
    SELECT own."versionId", own.path, coalesce(own."accessClassId", (
      SELECT "accessClassId" FROM "Revision" WHERE "documentId" = own.id ORDER BY "createdAt" DESC LIMIT 1)) AS "accessClassId"
    FROM "Document" own WHERE own."versionId" = v.id AND ${place}`;
  const rows = await tx.$queryRaw<{ reference: string }[]>`
    SELECT reference
    FROM jsonb_to_recordset(${JSON.stringify(wanted)}::jsonb) AS wanted(reference text, source text, path text, folder boolean)
    JOIN "Source" s ON s."workspaceId" = ${viewer.workspace.id} AND s.slug = coalesce(wanted.source, s.slug)
    JOIN "SourceVersion" v ON v."sourceId" = s.id,
    LATERAL (${at(Prisma.sql`own.path = wanted.path`)} UNION ALL ${at(Prisma.sql`wanted.folder AND own.path ^@ wanted.path`)}) AS d
    WHERE d."accessClassId" IS NOT NULL
    GROUP BY reference HAVING NOT bool_or(${visibleTo(viewer).document("d")})`;
  return new Set(rows.map(({ reference }) => reference));
}

/** A case that names a forbidden document answers as a missing one, to all but its author. */
export async function caseFilterFor(
  tx: Tx,
  viewer: Principal,
  cases: StoredCase[],
): Promise<(each: StoredCase) => boolean> {
  requirePermission(viewer, "doc:read");
  const isOwn = ({ authorId }: StoredCase): boolean => authorId === viewer.identity;
  const references = unique(cases.flatMap((each) => (isOwn(each) ? [] : referencesOf(each.spec))));
  const forbidden = await forbiddenAmong(tx, viewer, references);
  return (each) => isOwn(each) || !referencesOf(each.spec).some((reference) => forbidden.has(reference));
}

export async function readableRevisions(
  tx: Tx,
  viewer: Principal,
  revisionIds: string[],
): Promise<Set<string>> {
  const visible = visibleTo(viewer);
  const rows = await tx.$queryRaw<{ id: string }[]>`
    SELECT id FROM (
      SELECT r.id, r."accessClassId" AS own, d."versionId", d.path, coalesce(d."accessClassId", r."accessClassId") AS "accessClassId"
      FROM "Revision" r JOIN "Document" d ON d.id = r."documentId" WHERE r.id = ANY(${unique(revisionIds)}::text[]) AND NOT r.withdrawn) AS d
    WHERE d.own IN (${visible.accessClassIds}) AND ${visible.document("d")}`;
  return new Set(rows.map(({ id }) => id));
}
