import { groupNamer } from "@/lib/access/groups";
import { type Caller, can, type Principal, requirePermission } from "@/lib/access/principal";
import { visibleTo } from "@/lib/access/visibility";
import {
  digestOf,
  type DocumentAddress,
  hashOfEvent,
  type SealedEvent,
  type ServedDocument,
} from "@/lib/audit/event-record";
import { jsonRows, linkedEvent, sealedColumns } from "@/lib/audit/event-sql";
import { type EventView, getEvent } from "@/lib/audit/list-events";
import { recordEvent } from "@/lib/audit/record-event";
import { sha256 } from "@/lib/platform/crypto";
import { db, Prisma } from "@/lib/platform/db";
import { invalidField } from "@/lib/platform/input";
import { unpackAnswer } from "@/lib/tools/stored-answer";
import { endpoints } from "@/lib/tools/tool-list";
import { pastTables } from "./past-tables";

export interface Replay {
  event: EventView;
  /** The event still matches its link in the chain. */
  intact: boolean;
  /** `refused`: the agent got an error. `gone`: the answer can no longer be put together. */
  state: "matches" | "differs" | "refused" | "gone";
  notice: string | null;
  /** What the agent was given, but for the documents that are `withheld` from this viewer. */
  output: unknown;
  /** The same as an MCP client's model saw it. */
  text: string | null;
  documents: (ServedDocument & { withheld: boolean })[];
  /** As they were for this very call. Null for a call from before they were recorded. */
  permissions: { scopes: string[]; groups: string[]; limited_to: string[]; tools: string[] } | null;
}

const WITHHELD = "[withheld from you]";

async function isIntact(workspaceId: string, id: string): Promise<boolean> {
  const query = Prisma.sql`SELECT ${sealedColumns} FROM "EventLink" l, ${linkedEvent} WHERE l."eventId" = ${BigInt(id)}`;
  const [event] = await jsonRows<SealedEvent>(db(), query);
  if (!event || event.origin === "foreign" || hashOfEvent(workspaceId, event) !== event.hash) return false;
  return event.details?.erased !== undefined || digestOf(event) === event.digest;
}

async function permissionsOf(
  { details, at }: EventView,
  workspaceId: string,
): Promise<Replay["permissions"]> {
  if (!details?.access) return null;
  const { scopes, groups, reach } = details.access;
  const names = await db().$queryRaw<{ id: string; name: string }[]>`
    ${pastTables(new Date(at), ["Group", "Source"])}
    SELECT id, name FROM "Group" WHERE id = ANY(${groups}::text[]) AND "workspaceId" = ${workspaceId}
    UNION ALL SELECT id, slug FROM "Source" WHERE id = ANY(${reach.flatMap(({ sourceId }) => sourceId ?? [])}::text[])`;
  const then = new Map(names.map(({ id, name }) => [id, name]));
  const today = await groupNamer(workspaceId);
  return {
    scopes,
    groups: groups.flatMap((id) => then.get(id) ?? today([id])).sort(),
    limited_to: reach.map(({ sourceId, path }) =>
      [sourceId ? (then.get(sourceId) ?? "a deleted source") : "any source", path].filter(Boolean).join(": "),
    ),
    tools: details.tools ?? [],
  };
}

async function readableAmong(viewer: Principal, revisions: string[]): Promise<Set<string>> {
  if (!can(viewer, "doc:read")) return new Set();
  const where = { AND: [visibleTo(viewer).revision, { id: { in: revisions } }] };
  return new Set((await db().revision.findMany({ where, select: { id: true } })).map(({ id }) => id));
}

/** Everything that a document says of itself goes. Where it is stays, as it does in the event. */
function withholding(output: unknown, withheld: DocumentAddress[]): unknown {
  return JSON.parse(JSON.stringify(output), (_name, value: unknown) => {
    const cited = value as (DocumentAddress & { text?: string }) | null;
    const isIt = ({ source, version, path }: DocumentAddress): boolean =>
      cited?.source === source && cited.version === version && cited.path === path;
    if (cited?.text === undefined || !withheld.some(isIt)) return value;
    return { ...cited, title: WITHHELD, heading: "", text: WITHHELD, warning: undefined };
  });
}

type Outcome = Pick<Replay, "state" | "notice" | "output" | "text">;
const without = (state: Replay["state"], notice: string): Outcome => ({
  state,
  notice,
  output: null,
  text: null,
});

async function answerOf(event: EventView, documents: Replay["documents"]): Promise<Outcome> {
  const { details, outcome, concealed, reason } = event;
  if (details?.erased) return without("gone", `Its details were erased by ${details.erased.by}.`);
  if (outcome !== "allowed")
    return without(
      "refused",
      concealed ? "The agent was told that this does not exist." : `The agent was told: ${reason}`,
    );
  const stored = await db().answer.findUnique({ where: { eventId: BigInt(event.id) } });
  if (!stored && !details?.text_hash) return without("gone", "The call is from before answers were kept.");
  const answer = stored && (await unpackAnswer(stored.body).catch(() => null));
  if (!answer)
    return without(
      "gone",
      "A document of this answer has since been purged or deleted, or it had too many to keep.",
    );
  if (sha256(JSON.stringify(answer.output)) !== details?.result_hash)
    return without(
      "differs",
      "What is stored does not give the recorded hash: the answer or a document's text was altered.",
    );

  const withheld = documents.filter((document) => document.withheld);
  const output = withholding(answer.output, withheld);
  const tool = endpoints
    .flatMap(({ tools, prompts, resources }) => [...tools, ...prompts, ...resources.map((each) => each.tool)])
    .find(({ name }) => name === event.action);
  // An answer without documents, such as a summary, still names and counts what its caller could read.
  if (tool?.indivisible && (withheld.length > 0 || documents.length === 0))
    return without(
      "matches",
      "The hash was checked. The answer is not shown, since it may hold records that you may not read.",
    );
  // A later Colophon may word the same output otherwise, and that text is not what the agent saw.
  const text = tool && sha256(tool.render(answer.output)) === details.text_hash ? tool.render(output) : null;
  const notice =
    withheld.length > 0
      ? "The hash was checked on the whole answer. Documents that you may not read, or that were withdrawn, are left out here."
      : null;
  return { state: "matches", notice, output, text };
}

/** What an agent was given, put together again from the revisions and checked against the event's hash. */
export async function replayCall(caller: Caller, id: string): Promise<Replay> {
  const { principal: viewer } = caller;
  requirePermission(viewer, "audit:inspect");
  const event = await getEvent(viewer, id);
  if (event.kind !== "tool") throw invalidField("id", "Only a tool call can be replayed.");
  const served = event.details?.documents ?? [];
  const readable = await readableAmong(
    viewer,
    served.flatMap(({ revision }) => revision ?? []),
  );
  const documents = served.map((document) => ({
    ...document,
    withheld: !readable.has(document.revision ?? ""),
  }));
  const answer = await answerOf(event, documents);
  await recordEvent(caller, {
    kind: "read",
    action: "audit.replay",
    outcome: "allowed",
    target: { type: "event", id: event.id, name: `event ${event.id}` },
    details: { documents: answer.output ? served.filter(({ revision = "" }) => readable.has(revision)) : [] },
  });
  return {
    event,
    intact: await isIntact(viewer.workspace.id, event.id),
    ...answer,
    documents,
    permissions: await permissionsOf(event, viewer.workspace.id),
  };
}
