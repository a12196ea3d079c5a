// An empty or short recall reads as an all-clear, so it must say where it cannot know.
import { baseOf } from "@/lib/audit/chain/chain-ends";
import { ERASED_TERM, term } from "@/lib/audit/derived/terms";
import { linksMatching } from "@/lib/audit/find-links";
import { db } from "@/lib/platform/db";
import { AppError } from "@/lib/platform/errors";
import { invalidField } from "@/lib/platform/input";
import { plural } from "@/lib/platform/text";

interface Asked {
  workspaceId: string;
  source: string;
  path: string;
  revision?: string;
}

/** Refuses a document or revision that neither the trail nor the source knows. */
export async function requireKnown(
  { workspaceId, source, path, revision }: Asked,
  served: string[],
): Promise<void> {
  const document = { path, version: { source: { workspaceId, slug: source } } };
  if (served.length === 0 && !(await db().document.count({ where: document })))
    throw new AppError("document_not_found", `Neither the trail nor a source knows ${source}:${path}.`);
  if (!revision || served.includes(revision)) return;
  const changes = { OR: [{ afterId: revision }, { beforeId: revision }], document };
  if (!(await db().proposalChange.count({ where: changes })))
    throw invalidField("revision", "This document has no revision with that id. Leave it out to list them.");
}

export async function gapsOf({ workspaceId, source }: Asked): Promise<string[]> {
  const gaps: string[] = [];
  if (await baseOf(db(), workspaceId)) {
    const first = await db().eventLink.findFirst({ where: { workspaceId }, orderBy: { seq: "asc" } });
    const day = (first?.at ?? new Date()).toISOString().slice(0, 10);
    gaps.push(`Events before ${day} were pruned, so whoever received it only then is missing.`);
  }
  const links = linksMatching({ workspaceId, terms: [[ERASED_TERM], [term("source", source)]] });
  const [{ erased }] = await db().$queryRaw<[{ erased: number }]>`
    SELECT count(*)::int AS erased FROM (${links}) AS found`;
  if (erased > 0)
    gaps.push(
      `The details of ${plural(erased, "event")} about ${source} were erased, and may have named it.`,
    );
  return gaps;
}
