import { groupNamer } from "@/lib/access/groups";
import { managedSources } from "@/lib/access/managed-sources";
import { can, type Principal } from "@/lib/access/principal";
import { visibleTo } from "@/lib/access/visibility";
import type { EventTarget } from "@/lib/audit/record-event";
import type { DocumentClass } from "@/lib/ingest/types";
import { lock, type Prisma, type Tx } from "@/lib/platform/db";
import { AppError } from "@/lib/platform/errors";
import type { SourceRules } from "./source-fields";
import { chooseVersion, newestFirst } from "./versions";

export const sourceRelations = { owner: true, label: true, versions: true } as const;
export type SourceRecord = Prisma.SourceGetPayload<{ include: typeof sourceRelations }>;

/** The sources whose name and rules a principal may see. Their documents still need `visibleTo`. */
export function sourcesFor(principal: Principal): Prisma.SourceWhereInput {
  const workspaceId = principal.workspace.id;
  if (can(principal, "source:oversee")) return managedSources(principal);
  const managed = can(principal, "source:manage") ? [managedSources(principal)] : [];
  const reads = can(principal, "doc:read") || can(principal, "proposal:approve");
  // Not an empty OR: Prisma drops one that is nested, and would match every source.
  return { workspaceId, OR: [reads ? visibleTo(principal).source : { id: { in: [] } }, ...managed] };
}

export function manages(principal: Principal, source: { ownerId: string }): boolean {
  return (
    can(principal, "source:manage") &&
    (can(principal, "source:oversee") || principal.groupIds.includes(source.ownerId))
  );
}

/** Whether some people in the workspace may not read it. */
export function isLimited(source: { label: { everyone: boolean }; readerIds: string[] }): boolean {
  return !source.label.everyone || source.readerIds.length > 0;
}

/** Whether some people may not read all of it. */
export function isPartlyLimited(source: Parameters<typeof isLimited>[0] & { pathRules: unknown[] }): boolean {
  return isLimited(source) || source.pathRules.length > 0;
}

/** The same answer for a missing and a forbidden source. Only the audit trail learns which it was. */
export async function sourceNotFound(tx: Tx, principal: Principal, slug: string): Promise<AppError> {
  const exists = await tx.source.count({ where: { workspaceId: principal.workspace.id, slug } });
  return new AppError("source_not_found", `No source is named "${slug}".`, {
    denial: exists ? `Not cleared for, or not among the readers of, ${slug}.` : undefined,
  });
}

export async function findSource(tx: Tx, principal: Principal, slug: string): Promise<SourceRecord> {
  const source = await tx.source.findFirst({
    where: { AND: [sourcesFor(principal), { slug }] },
    include: sourceRelations,
  });
  if (!source) throw await sourceNotFound(tx, principal, slug);
  return { ...source, versions: newestFirst(source.versions) };
}

/** Every change to a source takes this lock first, which is what makes its releases linear. */
export function lockSource(tx: Tx, workspaceId: string, slug: string): Promise<void> {
  return lock(tx, `source:${workspaceId}:${slug}`);
}

export async function lockManagedSource(tx: Tx, principal: Principal, slug: string): Promise<SourceRecord> {
  await lockSource(tx, principal.workspace.id, slug);
  const source = await findSource(tx, principal, slug);
  if (!manages(principal, source)) {
    throw new AppError(
      "missing_permission",
      `Only admins and curators in ${source.owner.name} manage ${slug}.`,
    );
  }
  return source;
}

export function findVersion<Version extends { name: string }>(
  source: { slug: string; versions: Version[] },
  wanted?: string,
): Version {
  const version = chooseVersion(source.versions, wanted);
  if (version) return version;
  throw versionNotFound(source, wanted);
}

export function versionNotFound(
  source: { slug: string; versions: { name: string }[] },
  wanted?: string,
): AppError {
  const names = newestFirst(source.versions).map((each) => each.name);
  return new AppError(
    "version_not_found",
    `${source.slug} has no version "${wanted}". It has: ${names.join(", ")}.`,
  );
}

export function toRules(source: SourceRecord, namesOf: (groupIds: string[]) => string[]): SourceRules {
  return {
    owner: source.owner.name,
    description: source.description,
    class: source.class as DocumentClass,
    sensitivity: source.label.name,
    readers: namesOf(source.readerIds).sort(),
    publish: source.publish,
    review_every_days: source.reviewEveryDays,
    sync_every_hours: source.syncEveryHours,
    on_lapse: source.onLapse,
    blocking_checks: source.blockingChecks.toSorted() as SourceRules["blocking_checks"],
  };
}

export async function rulesOf(tx: Tx, source: SourceRecord): Promise<SourceRules> {
  return toRules(source, await groupNamer(source.workspaceId, tx));
}

export function sourceTarget(source: { id: string; slug: string }): EventTarget {
  return { type: "source", id: source.id, name: source.slug };
}
