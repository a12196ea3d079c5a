import { can, canAny, type Principal } from "@/lib/access/principal";
import { readSignals, type SignalSum } from "@/lib/audit/derived/read-signals";
import type { DocumentAddress } from "@/lib/audit/event-record";
import { documentPath, trailPath } from "@/lib/platform/links";
import { plural } from "@/lib/platform/text";
import { isRetired } from "@/lib/sources/lifecycle/standing";
import type { SourceSummary } from "@/lib/sources/list-sources";
import { type DocumentState, loadDocumentStates } from "./document-states";
import { type Evidence, WATCH_DAYS, type Watched, watchId, type WatchKind } from "./watch-item";

const CANDIDATES = 200;
const SHOWN_PER_KIND = 50;
/** Answers in about a month that make a document much read. */
const MUCH_READ = 10;
const NOTES_SHOWN = 10;

interface Watcher {
  viewer: Principal;
  stateOf(address: DocumentAddress): DocumentState | undefined;
}

const nameOf = ({ source, path }: DocumentAddress): string => `${source}:${path}`;
const addressOf = ({ source, version, path }: DocumentAddress): string[] => [source, version, path];

function linkTo({ workspace }: Principal, { source, version, path }: DocumentAddress): string {
  return documentPath(workspace.slug, source, version, path);
}

type About = Pick<Watched, "id" | "kind" | "owner" | "href" | "trail" | "markable" | "pressing">;

function about(
  viewer: Principal,
  kind: WatchKind,
  [document, state]: [DocumentAddress, DocumentState],
  keys?: string[],
): About {
  const { source, path } = document;
  const filter = keys ? { signal: keys.join(",") } : { source, path, kind: "tool" };
  return {
    id: watchId(kind, addressOf(document)),
    kind,
    owner: state.source.rules.owner,
    href: linkTo(viewer, document),
    trail: can(viewer, "audit:inspect") ? trailPath(viewer.workspace.slug, filter) : undefined,
    markable: state.source.managed,
    pressing: state.source.managed,
  };
}

function outdated(
  { viewer, stateOf }: Watcher,
  signal: SignalSum<"retired_on_top" | "stale_on_top">,
  wasRetired: boolean,
): Watched[] {
  const { facts: document, count, lastDay, key } = signal;
  const state = stateOf(document);
  if (!state || !(wasRetired ? isRetired(state.standing) : state.standing.status === "stale")) return [];
  const { reason, due } = state.standing;
  return [
    {
      ...about(viewer, "outdated", [document, state], [key]),
      severity: "warning",
      title: `${nameOf(document)} is ${wasRetired ? "deprecated" : "stale"}, and still comes first`,
      detail: `It led ${plural(count, "answer")} in ${WATCH_DAYS} days.`,
      action: wasRetired ? "Name a successor that answers the same, or set a sunset" : "Review it",
      evidence: [
        { text: `First in ${plural(count, "answer")}, the last on ${lastDay}` },
        { text: wasRetired ? `Deprecated${reason ? `: ${reason}` : ""}` : `Its review was due on ${due}` },
      ],
      // Its source has a finding of its own for either.
      pressing: false,
    },
  ];
}

function neglected(
  { viewer, stateOf }: Watcher,
  { facts: document, count }: SignalSum<"document_read">,
): Watched[] {
  const state = stateOf(document);
  if (!state || count < MUCH_READ || isRetired(state.standing)) return [];
  const { standing, source, ownOwner } = state;
  const [isStale, isUnowned] = [standing.status === "stale", !source.ownerHasMembers && !ownOwner];
  if (!isStale && !isUnowned) return [];
  const lacks = [isUnowned ? "has no owner" : [], isStale ? "is overdue for review" : []].flat();
  const evidence = [
    `In ${plural(count, "answer")} over the last five weeks`,
    isUnowned ? `Its team, ${source.rules.owner}, has no members` : [],
    isStale
      ? `${standing.reviewed ? `Last reviewed on ${standing.reviewed}` : "Never reviewed"}; due on ${standing.due}`
      : [],
  ].flat();
  return [
    {
      ...about(viewer, "neglected", [document, state]),
      severity: "warning",
      title: `${nameOf(document)} is much read, and ${lacks.join(" and ")}`,
      detail: `It was in ${plural(count, "answer")} lately.`,
      // Nobody manages a document without an owner, so it is for those who watch over all.
      pressing: source.managed || viewer.role === "manager",
      action: isUnowned ? "Give it an owner" : "Review it",
      evidence: evidence.map((text) => ({ text })),
    },
  ];
}

type Report = SignalSum<"misled"> | SignalSum<"conflict">;

const documentsOf = ({ facts }: Report): DocumentAddress[] =>
  "documents" in facts ? facts.documents : [facts];

/** Reports of the same documents, in whatever order and words, are one finding. */
function bySubject<Each extends Report>(reports: Each[]): [string, Each[]][] {
  const groups = new Map<string, Each[]>();
  for (const report of reports) {
    const subject = JSON.stringify(documentsOf(report).map(addressOf).sort());
    groups.set(subject, [...(groups.get(subject) ?? []), report]);
  }
  return [...groups];
}

/** What an agent wrote is as private as what it asked. */
function evidenceOf(viewer: Principal, reports: Report[]): Evidence[] {
  const seesNotes = canAny(viewer, ["source:manage", "audit:inspect"]);
  return reports.slice(0, NOTES_SHOWN).map(({ facts, count, lastDay }) => {
    const what = "superseded" in facts && facts.superseded ? "Returned together" : "Reported";
    const note = seesNotes && facts.note ? `: “${facts.note}”` : "";
    return { text: `${what} ${plural(count, "time")}, last on ${lastDay}${note}` };
  });
}

const timesOf = (reports: Report[]): string =>
  plural(
    reports.reduce((sum, { count }) => sum + count, 0),
    "time",
  );
const keysOf = (reports: Report[]): string[] => reports.slice(0, NOTES_SHOWN).map(({ key }) => key);

function misled({ viewer, stateOf }: Watcher, reports: SignalSum<"misled">[]): Watched[] {
  const document = reports[0]?.facts;
  const state = document && stateOf(document);
  if (!state) return [];
  return [
    {
      ...about(viewer, "misled", [document, state], keysOf(reports)),
      severity: "warning",
      title: `${nameOf(document)} misled an agent`,
      detail: `Reported ${timesOf(reports)} in ${WATCH_DAYS} days.`,
      action: "Correct it, or deprecate it",
      evidence: evidenceOf(viewer, reports),
    },
  ];
}

function conflicting(
  { viewer, stateOf }: Watcher,
  subject: string,
  reports: SignalSum<"conflict">[],
): Watched[] {
  const { documents = [], superseded } =
    (reports.find(({ facts }) => facts.superseded) ?? reports[0])?.facts ?? {};
  const [first, second] = documents;
  const [state, other] = documents.map(stateOf);
  if (!first || !second || !state || !other) return [];
  const isMended = reports.every(({ facts }) => facts.superseded) && state.standing.status !== "deprecated";
  if (isMended) return [];
  const markable = state.source.managed || other.source.managed;
  return [
    {
      ...about(viewer, "conflict", [first, state], keysOf(reports)),
      id: watchId("conflict", subject),
      severity: "warning",
      title: superseded
        ? `${nameOf(first)} is returned beside ${nameOf(second)}, which supersedes it`
        : `${nameOf(first)} conflicts with ${nameOf(second)}`,
      detail: `${superseded ? "Seen" : "Reported"} ${timesOf(reports)} in ${WATCH_DAYS} days.`,
      action: superseded ? "Set a sunset for the old one" : "Make them agree, or deprecate one",
      evidence: [
        ...evidenceOf(viewer, reports),
        ...documents.map((document) => ({
          text: `${nameOf(document)}, version ${document.version}`,
          href: linkTo(viewer, document),
        })),
      ],
      markable,
      pressing: markable,
    },
  ];
}

/** A finding goes by itself once its document is mended, and shows only to those who may read every document in it. */
export async function watchDocuments(viewer: Principal, sources: SourceSummary[]): Promise<Watched[]> {
  const { id } = viewer.workspace;
  const [retired, stale, read, wrong, conflicts] = await Promise.all([
    readSignals(id, "retired_on_top", WATCH_DAYS, CANDIDATES),
    readSignals(id, "stale_on_top", WATCH_DAYS, CANDIDATES),
    readSignals(id, "document_read", WATCH_DAYS - 1, CANDIDATES),
    readSignals(id, "misled", WATCH_DAYS, CANDIDATES),
    readSignals(id, "conflict", WATCH_DAYS, CANDIDATES),
  ]);
  const addresses = [
    ...[...retired, ...stale, ...read].map(({ facts }) => facts),
    ...[...wrong, ...conflicts].flatMap(documentsOf),
  ];
  const watcher = { viewer, stateOf: await loadDocumentStates(viewer, sources, addresses) };
  return [
    [
      ...retired.flatMap((signal) => outdated(watcher, signal, true)),
      ...stale.flatMap((signal) => outdated(watcher, signal, false)),
    ],
    read.flatMap((signal) => neglected(watcher, signal)),
    bySubject(wrong).flatMap(([, reports]) => misled(watcher, reports)),
    bySubject(conflicts).flatMap(([subject, reports]) => conflicting(watcher, subject, reports)),
  ].flatMap((items) => items.slice(0, SHOWN_PER_KIND));
}
