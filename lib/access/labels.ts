import { db, type Prisma, type Tx } from "@/lib/platform/db";
import { AppError } from "@/lib/platform/errors";

export interface LabelSummary {
  id: string;
  name: string;
  everyone: boolean;
  /** Its documents may be sent to an embeddings endpoint. */
  allowedOut: boolean;
  /** The names of the groups that are cleared for it. */
  groups: string[];
}

export async function listLabels(workspaceId: string, tx: Tx = db()): Promise<LabelSummary[]> {
  const labels = await tx.label.findMany({
    where: { workspaceId },
    include: { clearedGroups: { orderBy: { name: "asc" } } },
    orderBy: { rank: "asc" },
  });
  return labels.map(({ id, name, everyone, allowedOut, clearedGroups }) => ({
    id,
    name,
    everyone,
    allowedOut,
    groups: clearedGroups.map((group) => group.name),
  }));
}

export async function findLabel(tx: Tx, workspaceId: string, name: string): Promise<LabelSummary> {
  const labels = await listLabels(workspaceId, tx);
  const label = labels.find((candidate) => candidate.name === name);
  if (label) return label;
  const message = `No sensitivity label is named "${name}". Use one of: ${labels.map((each) => each.name).join(", ")}.`;
  throw new AppError("label_not_found", message, { fields: { sensitivity: message } });
}

/** Matches the sources that have a label: as a whole, on a path, or in any stored revision. */
export function sourcesWithLabel(id: string): Prisma.SourceWhereInput {
  return {
    OR: [
      { labelId: id },
      { pathRules: { some: { labelId: id } } },
      { accessClasses: { some: { labels: { some: { id } } } } },
    ],
  };
}

/** Whether someone could be cleared for `next` who is not for `current`. */
export function clearsMore(next: LabelSummary, current: LabelSummary): boolean {
  if (current.everyone) return false;
  return next.everyone || next.groups.some((group) => !current.groups.includes(group));
}
