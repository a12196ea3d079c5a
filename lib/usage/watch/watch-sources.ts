import { can, type Principal } from "@/lib/access/principal";
import { readSignals } from "@/lib/audit/derived/read-signals";
import { sourcePath, trailPath } from "@/lib/platform/links";
import { plural } from "@/lib/platform/text";
import type { SourceSummary } from "@/lib/sources/list-sources";
import { WATCH_DAYS, type Watched, watchId } from "./watch-item";

type Common = Omit<Watched, "title" | "detail" | "action" | "evidence">;

const MOST_READ = 5;
const SOURCES_COUNTED = 100_000;

/** The sources that agents lean on most, and those that they are never given. */
export async function watchSources(viewer: Principal, sources: SourceSummary[]): Promise<Watched[]> {
  const { id, slug: workspace } = viewer.workspace;
  const reads = await readSignals(id, "source_read", WATCH_DAYS, SOURCES_COUNTED);
  const bySlug = new Map(sources.map((source) => [source.slug, source]));
  const known = reads.flatMap(({ facts, ...read }) => {
    const source = bySlug.get(facts.source);
    return source ? [{ ...read, source }] : [];
  });
  const about = (kind: "most_read" | "never_read", { slug, rules, managed }: SourceSummary): Common => ({
    id: watchId(kind, slug),
    kind,
    severity: "info",
    owner: rules.owner,
    href: sourcePath(workspace, slug),
    trail: can(viewer, "audit:inspect") ? trailPath(workspace, { source: slug, kind: "tool" }) : undefined,
    markable: managed,
    pressing: false,
  });

  const most = known.slice(0, MOST_READ).map(({ source, count, lastDay }, rank) => ({
    ...about("most_read", source),
    title: `${source.slug} is ${rank === 0 ? "the most retrieved source" : "among the most retrieved sources"}`,
    detail: `It was in ${plural(count, "answer")} in ${WATCH_DAYS} days.`,
    action: "Keep it reviewed",
    evidence: [{ text: `${plural(count, "answer")} to agents, the last on ${lastDay}` }],
  }));
  // While no agent calls at all, no source is to blame.
  const unread =
    known.length === 0 ? [] : sources.filter((source) => !known.some((read) => read.source === source));
  const never = unread
    .filter(({ documents, deprecation }) => documents > 0 && !deprecation)
    .map((source) => ({
      ...about("never_read", source),
      title: `${source.slug} is never retrieved`,
      detail: `No agent was given any of it in ${WATCH_DAYS} days.`,
      action: "Check who can read it, or deprecate it",
      evidence: [
        { text: `${plural(source.documents, "published document")}, in no answer` },
        {
          text: `Sensitivity ${source.rules.sensitivity}; readers: ${source.rules.readers.join(", ") || "anyone cleared"}`,
        },
      ],
    }));
  return [...most, ...never];
}
