import { likeEscaped, Prisma } from "@/lib/platform/db";
import { reachedSources } from "./paths";
import type { Principal } from "./principal";

/** What one principal may read, as predicates to put inside a query. */
export interface Visibility {
  source: Prisma.SourceWhereInput;
  accessClass: Prisma.AccessClassWhereInput;
  /** Its path is within the key's reach, and under no rule that bars the principal. */
  place: Prisma.DocumentWhereInput;
  /** Published and readable. */
  liveDocument: Prisma.DocumentWhereInput;
  /** Past or proposed: it needs the document's permission today as well as its own, and must not be withdrawn. */
  revision: Prisma.RevisionWhereInput;
  /** Readable on both sides. */
  change: Prisma.ProposalChangeWhereInput;
  /** `accessClass` and `place` in plain SQL, for the Document row with this alias. */
  document(alias: string): Prisma.Sql;
  /** For the index, whose rows carry their class and path: a subquery of ids, and one of `sourceId` and `path`. */
  accessClassIds: Prisma.Sql;
  barredPaths: Prisma.Sql;
}

type InSql = Pick<Visibility, "document" | "accessClassIds" | "barredPaths">;

/** Says in SQL what `inPrisma` says. A property test holds the two to the same answers. */
function inSql({ workspace, groupIds: ids, reach }: Principal, now: Date): InSql {
  const groupIds = Prisma.sql`${[...ids]}::text[]`;
  const granted = Prisma.sql`"groupId" = ANY(${groupIds}) AND "endsAt" > ${now.toISOString()}::timestamptz`;
  const barredLabels = Prisma.sql`
    SELECT l.id FROM "Label" l WHERE l."workspaceId" = ${workspace.id} AND NOT l.everyone
      AND NOT EXISTS (SELECT FROM "_clearance" WHERE "B" = l.id AND "A" = ANY(${groupIds}))
      AND NOT EXISTS (SELECT FROM "Grant" WHERE "labelId" = l.id AND ${granted})`;
  const sourceIds = Prisma.sql`${reachedSources(reach)}::text[]`;
  const accessClassIds = Prisma.sql`
    WITH barred AS (${barredLabels})
    SELECT a.id FROM "Source" s JOIN "AccessClass" a ON a."sourceId" = s.id
    WHERE s."workspaceId" = ${workspace.id} AND s."labelId" NOT IN (SELECT id FROM barred)
      AND (${sourceIds} IS NULL OR s.id = ANY(${sourceIds}))
      AND NOT EXISTS (SELECT FROM "_classLabel" WHERE "A" = a.id AND "B" IN (SELECT id FROM barred))
      AND (cardinality(s."readerIds") = 0 OR s."readerIds" && ${groupIds}
        OR EXISTS (SELECT FROM "Grant" WHERE "sourceId" = s.id AND ${granted}))
      AND (cardinality(a."readerIds") = 0 OR a."readerIds" && ${groupIds})`;
  const barredPaths = Prisma.sql`
    SELECT p."sourceId", p.path FROM "PathRule" p JOIN "Source" ruled ON ruled.id = p."sourceId"
    WHERE ruled."workspaceId" = ${workspace.id}
      AND (p."labelId" IN (${barredLabels}) OR (cardinality(p."readerIds") > 0 AND NOT p."readerIds" && ${groupIds}))`;
  const reachedPaths = Prisma.sql`
    SELECT * FROM jsonb_to_recordset(${JSON.stringify(reach)}::jsonb) AS place("sourceId" text, path text)`;

  function document(alias: string): Prisma.Sql {
    const d = Prisma.raw(alias);
    // One array of prefixes, which Postgres builds once. A join would be repeated for each document.
    const isAmong = (places: Prisma.Sql): Prisma.Sql => Prisma.sql`(
      (${d}."versionId" || '/' || ${d}.path || '/') ^@ ANY(ARRAY(
        SELECT concat_ws('/', placed.id, nullif(place.path, ''), '')
        FROM (${places}) AS place, "SourceVersion" placed JOIN "Source" own ON own.id = placed."sourceId"
        WHERE own."workspaceId" = ${workspace.id} AND own.id = coalesce(place."sourceId", own.id))))`;
    const reached = reach.length > 0 ? Prisma.sql`AND ${isAmong(reachedPaths)}` : Prisma.empty;
    return Prisma.sql`(${d}."accessClassId" IN (${accessClassIds}) AND NOT ${isAmong(barredPaths)} ${reached})`;
  }
  return { document, accessClassIds, barredPaths };
}

/** Matches the rows whose `path` is under a prefix. */
export function pathUnder(prefix: string): { OR: { path: string | { startsWith: string } }[] } {
  return { OR: [{ path: prefix }, { path: { startsWith: prefix && `${likeEscaped(prefix)}/` } }] };
}

function inPrisma({ workspace, groupIds: ids, reach }: Principal, now: Date): Omit<Visibility, keyof InSql> {
  const groupIds = [...ids];
  const granted = { grants: { some: { groupId: { in: groupIds }, endsAt: { gt: now } } } };
  const cleared: Prisma.LabelWhereInput = {
    OR: [{ everyone: true }, { clearedGroups: { some: { id: { in: groupIds } } } }, granted],
  };
  const amongReaders = [{ readerIds: { isEmpty: true } }, { readerIds: { hasSome: groupIds } }];
  const sourceIds = reachedSources(reach);

  const source = {
    workspaceId: workspace.id,
    id: sourceIds ? { in: sourceIds } : undefined,
    label: cleared,
    OR: [...amongReaders, granted],
  };
  const accessClass = { source, labels: { every: cleared }, OR: amongReaders };
  const rule = { AND: [{ OR: [{ labelId: null }, { label: cleared }] }, { OR: amongReaders }] };
  const reached = reach.map(({ sourceId, path }) => ({
    ...pathUnder(path),
    version: sourceId ? { sourceId } : undefined,
  }));
  const place = { AND: [{ rules: { every: { rule } } }, ...(reach.length > 0 ? [{ OR: reached }] : [])] };
  const revision = {
    withdrawn: false,
    accessClass,
    document: { ...place, OR: [{ accessClassId: null }, { accessClass }] },
  };
  return {
    source,
    accessClass,
    place,
    liveDocument: { ...place, liveRevisionId: { not: null }, accessClass },
    revision,
    change: {
      AND: [
        { OR: [{ beforeId: null }, { before: revision }] },
        { OR: [{ afterId: null }, { after: revision }] },
      ],
    },
  };
}

/** The one access rule. No role or permission reads around it. */
export function visibleTo(principal: Principal, now = new Date()): Visibility {
  return { ...inPrisma(principal, now), ...inSql(principal, now) };
}
