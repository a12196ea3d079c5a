import { can, type Principal, requirePermission } from "@/lib/access/principal";
import { catchUp } from "@/lib/audit/chain/seal-events";
import { type Finder, type Finding, REST_OF_WATCH_LIST } from "@/lib/audit/finding";
import { db } from "@/lib/platform/db";
import { workspacePath } from "@/lib/platform/links";
import { plural } from "@/lib/platform/text";
import { DAY_MS } from "@/lib/platform/time-zones";
import { listSources } from "@/lib/sources/list-sources";
import { watchAnswers } from "./watch-answers";
import { watchDenials } from "./watch-denials";
import { watchDocuments } from "./watch-documents";
import { type Watched, type WatchItem, watchKinds } from "./watch-item";
import { watchKeys } from "./watch-keys";
import { watchQueries } from "./watch-queries";
import { watchSources } from "./watch-sources";

const ON_OVERVIEW_PER_KIND = 2;

async function gather(viewer: Principal): Promise<Watched[]> {
  await catchUp(viewer.workspace.id, { floods: true });
  if (!can(viewer, "usage:read")) return watchKeys(viewer);
  const sources = await listSources(viewer);
  const lists = await Promise.all([
    watchKeys(viewer),
    watchDenials(viewer),
    watchQueries(viewer, sources),
    watchDocuments(viewer, sources),
    watchSources(viewer, sources),
    watchAnswers(viewer, sources),
  ]);
  return lists.flat().sort((a, b) => watchKinds.indexOf(a.kind) - watchKinds.indexOf(b.kind));
}

/** All that this viewer may see of the list. Without `usage:read` that is the alerts of their own keys. */
export async function loadWatchItems(viewer: Principal): Promise<WatchItem[]> {
  const watched = await gather(viewer);
  const marks = await db().findingMark.findMany({ where: { workspaceId: viewer.workspace.id } });
  const byId = new Map(marks.map((mark) => [mark.findingId, mark]));
  return watched.map(({ aliases = [], markDays = Infinity, ...item }) => {
    const [found] = [item.id, ...aliases].flatMap((id) => byId.get(id) ?? []);
    if (!found || Date.now() - found.markedAt.getTime() > markDays * DAY_MS) return { ...item, mark: null };
    const { findingId: id, reason, markedBy: by, markedAt } = found;
    const mark = found.mark as NonNullable<WatchItem["mark"]>["mark"];
    const severity = mark === "unexpected" ? "error" : item.severity;
    return { ...item, severity, mark: { id, mark, reason, by, at: markedAt.toISOString() } };
  });
}

/** A denial that was marked unexpected stays open until someone calls it expected. */
export const isOpen = ({ mark }: WatchItem): boolean => mark === null || mark.mark === "unexpected";

export function listWatchItems(viewer: Principal): Promise<WatchItem[]> {
  requirePermission(viewer, "usage:read");
  return loadWatchItems(viewer);
}

/** The first few of each kind that are this person's to act on, and a pointer to the rest. */
export const findWatched: Finder = async (viewer) => {
  const own = (await loadWatchItems(viewer)).filter((item) => isOpen(item) && item.pressing);
  const shown = watchKinds.flatMap((kind) =>
    own
      .filter((item) => item.kind === kind)
      .filter((item, index) => index < ON_OVERVIEW_PER_KIND || item.severity === "error" || kind === "key"),
  );
  const findings: Finding[] = shown.map(({ id, severity, title, detail, href, owner, action }) => {
    const onList = workspacePath(viewer.workspace.slug, `/usage/watch?finding=${id}`);
    return { id, severity, title, detail, owner, action, href: can(viewer, "usage:read") ? onList : href };
  });
  if (shown.length === own.length) return findings;
  const rest: Finding = {
    id: REST_OF_WATCH_LIST,
    severity: "info",
    title: `The watch list has ${plural(own.length - shown.length, "more finding")} for you`,
    detail: "From what agents asked and were given.",
    href: workspacePath(viewer.workspace.slug, "/usage/watch"),
  };
  return [...findings, rest];
};
