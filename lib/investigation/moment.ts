import { keyRefusals, type LoadedKey, loadPastKey } from "@/lib/access/load-key";
import { type Caller, can, type Principal, requirePermission } from "@/lib/access/principal";
import { visibleTo } from "@/lib/access/visibility";
import { recordEvent } from "@/lib/audit/record-event";
import { db, Prisma } from "@/lib/platform/db";
import { AppError } from "@/lib/platform/errors";
import { invalidField } from "@/lib/platform/input";
import { accessKnownSince, pastTables } from "./past-tables";

export const PATHS_SHOWN = 200;

export interface LiveVersion {
  source: string;
  version: string;
  release: number;
  /** Its documents went with it, so it has no counts. */
  deleted: boolean;
  documents: number | null;
  /** How many the key could read. Null without a key. */
  readable: number | null;
  /** For the source that was asked about: the first paths that the key could read. */
  paths?: string[];
}

export interface PastKey {
  id: string;
  name: string;
  /** Why it could read nothing at all. */
  obstacle: string | null;
  scopes: string[];
  groups: string[];
}

export interface Moment {
  at: string;
  versions: LiveVersion[];
  key: PastKey | null;
}

function obstacleOf({ state, plan, principal }: LoadedKey): string | null {
  if (state !== "active") return keyRefusals[state];
  if (principal.isOperator) return null;
  if (!plan.agentAccess) return `The plan "${plan.name}" had no agent access.`;
  return can(principal, "doc:read") ? null : "The key lacked the scope doc:read.";
}

async function keyAt(
  viewer: Principal,
  id: string,
  at: Date,
): Promise<{ key: PastKey; reader: Principal | null }> {
  const workspaceId = viewer.workspace.id;
  const since = await accessKnownSince();
  if (at < since)
    throw invalidField(
      "at",
      `Access is known only from ${since.toISOString()} on. Leave out the key to see the releases.`,
    );
  const loaded = await loadPastKey(id, at, pastTables(at));
  if (!loaded || (loaded.principal.workspace.id !== workspaceId && !loaded.principal.isOperator)) {
    const later = await db().apiKey.findFirst({ where: { id, workspaceId } });
    if (!later)
      throw new AppError(
        "key_not_found",
        "No such key in this workspace. A parent's key is shown by replaying its calls.",
      );
    return {
      key: { id, name: later.name, obstacle: "The key did not exist yet.", scopes: [], groups: [] },
      reader: null,
    };
  }
  const { principal } = loaded;
  const groups = await db().$queryRaw<{ id: string; name: string }[]>`
    ${pastTables(at, ["Group"])} SELECT id, name FROM "Group"
    WHERE "workspaceId" = ${workspaceId} AND (${principal.isOperator} OR id = ANY(${[...principal.groupIds]}::text[])) ORDER BY name`;
  const obstacle = obstacleOf(loaded);
  return {
    key: {
      id,
      name: principal.name,
      obstacle,
      scopes: [...principal.permissions],
      groups: groups.map(({ name }) => name),
    },
    reader: obstacle
      ? null
      : { ...principal, workspace: viewer.workspace, groupIds: groups.map((group) => group.id) },
  };
}

/** A release is the sum of the changes up to it. */
function versionsAt(
  workspaceId: string,
  at: Date,
  readable: Prisma.Sql,
  source: string | null,
): Promise<LiveVersion[]> {
  return db().$queryRaw<LiveVersion[]>`
    ${pastTables(at)},
    live AS (
      SELECT v.id, s.slug, v.name, v."liveRelease" FROM "Source" s JOIN "SourceVersion" v ON v."sourceId" = s.id
      WHERE s."workspaceId" = ${workspaceId} AND v."liveRelease" > 0),
    latest AS (
      SELECT DISTINCT ON (c."documentId") c."documentId", c."afterId"
      FROM live JOIN "Proposal" p ON p."versionId" = live.id
      JOIN "Release" r ON r."proposalId" = p.id AND r.number <= live."liveRelease"
      JOIN "ProposalChange" c ON c."proposalId" = p.id ORDER BY c."documentId", r.number DESC),
    judged AS (
      SELECT d."versionId", d.path, ${readable} AS readable FROM (
        SELECT doc."versionId", doc.path, r."accessClassId"
        FROM latest JOIN "Document" doc ON doc.id = latest."documentId" JOIN "Revision" r ON r.id = latest."afterId") AS d)
    SELECT live.slug AS source, live.name AS version, live."liveRelease" AS release,
      NOT EXISTS (SELECT FROM "Proposal" WHERE "versionId" = live.id) AS deleted,
      count(path)::int AS documents, count(path) FILTER (WHERE readable)::int AS readable,
      (array_agg(path ORDER BY path) FILTER (WHERE readable AND live.slug = ${source}))[1:${PATHS_SHOWN}::int] AS paths
    FROM live LEFT JOIN judged ON judged."versionId" = live.id
    GROUP BY live.id, 1, 2, 3 ORDER BY 1, 2`;
}

/** Which releases were live at a time, and how much of each a key could read. */
export async function describeMoment(
  caller: Caller,
  { at, key: keyId, source }: { at: Date; key?: string; source?: string },
): Promise<Moment> {
  const { principal: viewer } = caller;
  requirePermission(viewer, "audit:inspect");
  if (at.getTime() > Date.now() + 60_000) throw invalidField("at", "Give a time that has passed.");
  const past = keyId ? await keyAt(viewer, keyId, at) : null;
  const readable = past?.reader ? visibleTo(past.reader, at).document("d") : Prisma.sql`false`;
  const versions = await versionsAt(viewer.workspace.id, at, readable, source ?? null);
  await recordEvent(caller, {
    kind: "read",
    action: "audit.moment",
    outcome: "allowed",
    target: past ? { type: "key", id: past.key.id, name: past.key.name } : undefined,
    details: { arguments: { at } },
  });
  return {
    at: at.toISOString(),
    key: past?.key ?? null,
    versions: versions.map(({ documents, readable: count, paths, ...version }) => ({
      ...version,
      documents: version.deleted ? null : documents,
      readable: past && !version.deleted ? count : null,
      paths: paths ?? undefined,
    })),
  };
}
