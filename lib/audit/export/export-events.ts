import { type Caller, can } from "@/lib/access/principal";
import { type Cell, CSV_BOM, csvRows } from "@/lib/platform/csv";
import { db, Prisma } from "@/lib/platform/db";
import { downloadResponse } from "@/lib/platform/download";
import { maskTokens } from "@/lib/platform/masking/secrets/mask-secrets";
import { signStatement } from "@/lib/platform/signing";
import { baseOf, headOf } from "../chain/chain-ends";
import { BEFORE_ALL, isMissing, readChain } from "../chain/read-chain";
import { sealEverything } from "../chain/seal-events";
import { signedAnchors } from "../chain/verify-chain";
import { type EventFilter, isFiltered, toLinkQuery } from "../event-filter";
import { inertJson, type SealedEvent, withoutPrivateParts } from "../event-record";
import { jsonRows, linkedEvent, sealedColumns } from "../event-sql";
import { type LinkQuery, linksMatching } from "../find-links";
import { recordEvent } from "../record-event";
import { EXPORT_FORMAT, type ExportHeader } from "./export-header";

export const exportFormats = ["jsonl", "csv"] as const;
export type ExportFormat = (typeof exportFormats)[number];

const PAGE = 2000;

async function* readSelection(query: LinkQuery, through: number): AsyncGenerator<SealedEvent[]> {
  for (let after = 0; ;) {
    const links = linksMatching({ ...query, after, before: through + 1 }, { limit: PAGE, oldestFirst: true });
    const page = await jsonRows<SealedEvent>(
      db(),
      Prisma.sql`
        SELECT ${sealedColumns} FROM (${links}) AS found,
          LATERAL (SELECT * FROM "EventLink" WHERE "eventId" = found."eventId" LIMIT 1) AS l
          LEFT JOIN ${linkedEvent} ON true ORDER BY l.seq`,
    );
    if (page.length > 0) yield page;
    if (page.length < PAGE) return;
    after = page.at(-1)?.seq ?? through;
  }
}

const plainColumns = (
  "id seq at request_id kind action outcome concealed reason surface source endpoint actor_type actor_id actor_name " +
  "address client run target_type target_id target_name latency_ms tokens repeats hash"
).split(" ") as (keyof SealedEvent)[];

function csvRow(event: SealedEvent): Cell[] {
  const { arguments: args, documents, result_hash, ...rest } = event.details ?? {};
  return [
    ...plainColumns.map((column) => event[column] as Cell),
    args === undefined ? null : JSON.stringify(args),
    documents
      ?.map(({ source, version, path, release }) => `${source}@${version}:${path}#${release ?? ""}`)
      .join("\n"),
    result_hash,
    event.details && JSON.stringify(rest),
  ];
}

const writers = {
  jsonl: {
    type: "application/jsonl",
    start: (header: ExportHeader): string => `${inertJson(signStatement(header))}\n`,
    rows: (events: SealedEvent[]): string =>
      events
        .map((event) => `${inertJson({ ...event, checkpoint: event.checkpoint ?? undefined })}\n`)
        .join(""),
  },
  csv: {
    type: "text/csv",
    start: (): string =>
      CSV_BOM + csvRows([[...plainColumns, "arguments", "documents", "result_hash", "details"]]),
    rows: (events: SealedEvent[]): string => csvRows(events.map(csvRow)),
  },
};

/** Oldest first, and ending at or after the event of this very export. */
export async function exportEvents(
  caller: Caller,
  filter: EventFilter,
  format: ExportFormat,
): Promise<Response> {
  const { principal } = caller;
  const { id: workspace, slug } = principal.workspace;
  const query = toLinkQuery(principal, filter);
  const details = { arguments: { format, ...filter } };
  await recordEvent(caller, { kind: "export", action: "audit.export", outcome: "allowed", details });
  await sealEverything(workspace);

  const anchors = signedAnchors(workspace);
  const [base, head] = [await baseOf(db(), workspace), await headOf(db(), workspace)];
  const header: ExportHeader = {
    type: "export",
    format: EXPORT_FORMAT,
    workspace,
    workspace_slug: slug,
    exported_at: new Date().toISOString(),
    details: can(principal, "audit:inspect") ? "shown" : "hidden",
    filter: isFiltered(filter) ? { ...filter, q: filter.q && maskTokens(filter.q) } : null,
    base,
    reached: [head, ...anchors].map(({ seq, hash }) => ({ seq, hash })),
  };
  const writer = writers[format];
  const pages = header.filter
    ? readSelection(query, head.seq)
    : readChain(db(), workspace, { after: BEFORE_ALL, through: head.seq });

  async function* parts(): AsyncGenerator<string> {
    yield writer.start(header);
    let reached = base?.seq ?? 0;
    for await (const page of pages) {
      // A gap that pruning has just made would read as tampering.
      const hasGap = !header.filter && page[0]?.seq !== reached + 1;
      if (hasGap && ((await baseOf(db(), workspace))?.seq ?? 0) > reached)
        throw new Error("Events were pruned during the export.");
      reached = page.at(-1)?.seq ?? reached;
      const events = page.filter((event) => !isMissing(event));
      if (events.length > 0)
        yield writer.rows(header.details === "shown" ? events : events.map(withoutPrivateParts));
    }
  }
  const name = `colophon-audit-${slug}-${header.exported_at.slice(0, 10)}.${format}`;
  return downloadResponse(name, writer.type, parts());
}
