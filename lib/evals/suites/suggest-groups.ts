import { askerIn } from "@/lib/access/group-reader";
import { groupNamer } from "@/lib/access/groups";
import type { Principal } from "@/lib/access/principal";
import { visibleTo } from "@/lib/access/visibility";
import { db } from "@/lib/platform/db";

/** Who a new case should ask as: nobody in particular if any member can read what it is about, and else its author's groups. */
export async function suggestGroups(
  author: Principal,
  { source, path }: { source?: string; path?: string },
): Promise<string[]> {
  if (!source) return [];
  const open = visibleTo(askerIn(author.workspace, [])).liveDocument;
  const readable = await db().document.findFirst({
    where: { ...open, path, version: { source: { slug: source } } },
    select: { id: true },
  });
  return readable ? [] : (await groupNamer(author.workspace.id))(author.groupIds);
}
