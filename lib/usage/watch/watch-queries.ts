import { can, canAny, type Principal } from "@/lib/access/principal";
import { readSignals } from "@/lib/audit/derived/read-signals";
import { sourcePath, trailPath, workspacePath } from "@/lib/platform/links";
import { plural } from "@/lib/platform/text";
import type { SourceSummary } from "@/lib/sources/list-sources";
import { groupQueries } from "./group-queries";
import { WATCH_DAYS, type Watched, watchId } from "./watch-item";

const QUERIES_GROUPED = 400;
const GROUPS_SHOWN = 50;
const QUERIES_SHOWN = 10;

interface Asked {
  key: string;
  query: string;
  source?: string;
  guessed: boolean;
  count: number;
  lastDay: string;
}

const sum = (group: Asked[]): number => group.reduce((total, { count }) => total + count, 0);

async function readAsked(workspaceId: string): Promise<Asked[]> {
  const lists = await Promise.all(
    (["unanswered", "guessed"] as const).map(async (kind) =>
      (await readSignals(workspaceId, kind, WATCH_DAYS, QUERIES_GROUPED)).map(({ facts, ...signal }) => ({
        ...signal,
        ...facts,
        guessed: kind === "guessed",
      })),
    ),
  );
  return lists.flat().sort((a, b) => b.count - a.count);
}

function describeGroup(viewer: Principal, group: Asked[], sources: Map<string, SourceSummary>): Watched {
  const { slug } = viewer.workspace;
  const shown = group.slice(0, QUERIES_SHOWN);
  const source = sources.get(group.find((asked) => asked.source)?.source ?? "");
  const [searches, guesses] = [false, true].map((guessed) =>
    sum(group.filter((each) => each.guessed === guessed)),
  );
  const counts = [
    searches ? `${plural(searches, "query")} found nothing of use` : [],
    guesses ? `agents had to guess ${plural(guesses, "time")}` : [],
  ].flat();
  const [id = "", ...aliases] = group.map(({ key }) => watchId("unanswered", key));
  const markable = source ? source.managed : can(viewer, "source:manage");
  return {
    id,
    aliases,
    kind: "unanswered",
    severity: "info",
    title: `Nothing answers “${group[0]?.query}”`,
    detail: `In ${WATCH_DAYS} days, ${counts.join(", and ")}.`,
    owner: source?.rules.owner ?? "curators",
    action: source ? `Document it in ${source.slug}` : "Add a source that covers it",
    href: source ? sourcePath(slug, source.slug) : workspacePath(slug, markable ? "/add-source" : "/sources"),
    evidence: shown.map(({ query, count, lastDay, guessed, source: askedOf }) => ({
      asked: { query, source: askedOf },
      text: `“${query}”: ${guessed ? "guessed" : "asked"} ${plural(count, "time")}, last on ${lastDay}`,
      href: workspacePath(slug, `/search?${new URLSearchParams({ q: query })}`),
    })),
    trail: can(viewer, "audit:inspect")
      ? trailPath(slug, { signal: shown.map(({ key }) => key).join(",") })
      : undefined,
    markable,
    pressing: markable && sum(group) > 1,
  };
}

/** The documents that someone should write. It says what was asked, never who asked, and no time finer than the day. */
export async function watchQueries(viewer: Principal, known: SourceSummary[]): Promise<Watched[]> {
  if (!canAny(viewer, ["source:manage", "audit:inspect"])) return [];
  // A query that was aimed at a restricted source says something of that source.
  const sources = new Map(known.filter(({ readable }) => readable).map((source) => [source.slug, source]));
  const asked = (await readAsked(viewer.workspace.id)).filter(({ source }) => !source || sources.has(source));
  return groupQueries(asked)
    .sort((a, b) => sum(b) - sum(a))
    .slice(0, GROUPS_SHOWN)
    .map((group) => describeGroup(viewer, group, sources));
}
