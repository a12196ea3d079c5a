import type { EventTarget } from "@/lib/audit/record-event";
import { lock, type Prisma, type Tx } from "@/lib/platform/db";
import { AppError } from "@/lib/platform/errors";

const include = { team: true, workspace: { select: { id: true, slug: true } } } as const;
export type RepositoryRecord = Prisma.RepositoryGetPayload<{ include: typeof include }>;

export const noRepository = (slug: string): AppError =>
  new AppError("repository_not_found", `No repository is named ${slug}.`);

export function loadRepository(tx: Tx, id: string): Promise<RepositoryRecord | null> {
  return tx.repository.findUnique({ where: { id }, include });
}

export function loadRepositories(tx: Tx, where: Prisma.RepositoryWhereInput): Promise<RepositoryRecord[]> {
  return tx.repository.findMany({ where, include, orderBy: { slug: "asc" } });
}

export async function findRepository(tx: Tx, workspaceId: string, slug: string): Promise<RepositoryRecord> {
  const repository = await tx.repository.findFirst({ where: { workspaceId, slug }, include });
  if (!repository) throw noRepository(slug);
  return repository;
}

/** Whoever marks a change stale takes this lock, or a verdict in the making could clear the mark unseen. */
export async function lockChanges(tx: Tx, id: string): Promise<RepositoryRecord | null> {
  await lock(tx, `changes:${id}`);
  return loadRepository(tx, id);
}

export async function lockRepository(tx: Tx, workspaceId: string, slug: string): Promise<RepositoryRecord> {
  await lockChanges(tx, (await findRepository(tx, workspaceId, slug)).id);
  return findRepository(tx, workspaceId, slug);
}

export function repositoryTarget({ id, slug }: { id: string; slug: string }): EventTarget {
  return { type: "repository", id, name: slug };
}
