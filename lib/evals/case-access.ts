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
  guesses: string[];
}

export const seesEvaluations: Needed = ["eval:read", "eval:run", "eval:manage"];

export function toStoredCase({
  spec,
  groupIds,
  authorId,
  guesses,
}: Omit<StoredCase, "spec"> & { spec: unknown }): StoredCase {
  return { spec: spec as CaseSpec, groupIds, authorId, guesses };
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

/** For each reference that names any document: whether the viewer may read one. A waiting document counts as its latest text does. */
export async function readabilityOf(
  tx: Tx,
  viewer: Principal,
  references: string[],
): Promise<Map<string, boolean>> {
  if (references.length === 0) return new Map();
  const wanted = references.map((reference) => {
    const { source, path } = parseReference(reference);
    return { reference, source, path, folder: isFolder(path) };
  });
  const at = (place: Prisma.Sql): Prisma.Sql => Prisma.sql`
    SELECT own."versionId", own.path, coalesce(own."accessClassId", (
      SELECT "accessClassId" FROM "Revision" WHERE "documentId" = own.id ORDER BY "createdAt" DESC LIMIT 1)) AS "accessClassId"
    FROM "Document" own WHERE own."versionId" = v.id AND ${place}`;
  const rows = await tx.$queryRaw<{ reference: string; readable: boolean }[]>`
    SELECT reference, bool_or(${visibleTo(viewer).document("d")}) AS readable
    FROM jsonb_to_recordset(${JSON.stringify(wanted)}::jsonb) AS wanted(reference text, source text, path text, folder boolean)
    JOIN "Source" s ON s."workspaceId" = ${viewer.workspace.id} AND s.slug = coalesce(wanted.source, s.slug)
    JOIN "SourceVersion" v ON v."sourceId" = s.id,
    LATERAL (${at(Prisma.sql`own.path = wanted.path`)} UNION ALL ${at(Prisma.sql`wanted.folder AND own.path ^@ wanted.path`)}) AS d
    WHERE d."accessClassId" IS NOT NULL
    GROUP BY reference`;
  return new Map(rows.map(({ reference, readable }) => [reference, readable]));
}

/**
 * A case answers as a missing one, to all but its author, if it names a forbidden document. So does one that names
 * none to be found and asks as groups that read more: its task and its snippets may come from anything they read.
 */
export async function caseFilterFor(
  tx: Tx,
  viewer: Principal,
  cases: StoredCase[],
): Promise<(each: StoredCase) => boolean> {
  requirePermission(viewer, "doc:read");
  const others = cases.filter(({ authorId }) => authorId !== viewer.identity);
  const readable = await readabilityOf(tx, viewer, unique(others.flatMap(({ spec }) => referencesOf(spec))));
  const isAnchored = ({ spec }: StoredCase): boolean =>
    spec.expect.some((reference) => readable.get(reference));
  const covered = new Map<string, boolean>();
  for (const { groupIds } of others.filter((each) => !isAnchored(each)))
    if (!covered.has(groupIds.join())) covered.set(groupIds.join(), await covers(tx, viewer, groupIds));
  return (each) =>
    each.authorId === viewer.identity ||
    ((isAnchored(each) || covered.get(each.groupIds.join()) === true) &&
      referencesOf(each.spec).every(
        (reference) => readable.get(reference) !== false || each.guesses.includes(reference),
      ));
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
