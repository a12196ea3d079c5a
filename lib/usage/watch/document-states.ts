import type { Principal } from "@/lib/access/principal";
import { visibleTo } from "@/lib/access/visibility";
import type { DocumentAddress } from "@/lib/audit/event-record";
import { db } from "@/lib/platform/db";
import { type Standing, standingAt } from "@/lib/sources/lifecycle/standing";
import type { SourceSummary } from "@/lib/sources/list-sources";

export interface DocumentState {
  standing: Standing;
  /** From its front matter. */
  ownOwner: string | null;
  source: SourceSummary;
}

const keyOf = ({ source, version, path }: DocumentAddress): string => JSON.stringify([source, version, path]);

/** How each of these documents stands today. One that is gone, or that the viewer may not read, has no state. */
export async function loadDocumentStates(
  viewer: Principal,
  sources: SourceSummary[],
  addresses: DocumentAddress[],
): Promise<(address: DocumentAddress) => DocumentState | undefined> {
  const wanted = [...new Set(addresses.map(keyOf))];
  const rows = await db().$queryRaw<(Omit<DocumentState, "source"> & DocumentAddress)[]>`
    SELECT s.slug AS source, v.name AS version, d.path, r."frontMatter"->>'owner' AS "ownOwner",
      ${standingAt(new Date())} AS standing
    FROM unnest(${wanted}::text[]::jsonb[]) AS wanted
    JOIN "Source" s ON s."workspaceId" = ${viewer.workspace.id} AND s.slug = wanted->>0
    JOIN "SourceVersion" v ON v."sourceId" = s.id AND v.name = wanted->>1,
    LATERAL (SELECT * FROM "Document" WHERE "versionId" = v.id AND path = wanted->>2 LIMIT 1) AS d,
    LATERAL (SELECT * FROM "Revision" WHERE id = d."liveRevisionId" LIMIT 1) AS r
    WHERE ${visibleTo(viewer).document("d")}`;
  const bySlug = new Map(sources.map((source) => [source.slug, source]));
  const states = new Map(
    rows.flatMap((row): [string, DocumentState][] => {
      const source = bySlug.get(row.source);
      return source ? [[keyOf(row), { standing: row.standing, ownOwner: row.ownOwner, source }]] : [];
    }),
  );
  return (address) => states.get(keyOf(address));
}
