import { z } from "zod";
import type { Principal } from "@/lib/access/principal";
import type { DocumentAddress, OutcomeReport } from "@/lib/audit/event-record";
import { isAppError } from "@/lib/platform/errors";
import { findLiveDocument } from "@/lib/sources/documents/find-document";
import { sourceArgument } from "./cited-text";
import { defineTool } from "./define-tool";
import { maskText } from "./mask-arguments";

const address = {
  source: sourceArgument,
  path: z.string().min(1).max(4000),
  version: z.string().max(100).nullish(),
};
const note = z.string().trim().max(500).nullish();

/** Models also write `source:path`, or pass a whole result back. */
function document<Shape extends z.ZodRawShape>(shape: Shape): z.ZodType<z.output<z.ZodObject<Shape>>> {
  return z.preprocess((given) => {
    const [, source, path] = (typeof given === "string" && /^([^:]+):(.+)$/.exec(given)) || [];
    return source ? { source, path } : given;
  }, z.object(shape));
}

const input = z
  .strictObject({
    cited: z.array(document(address)).max(20).default([]).describe("Documents that you relied on."),
    misled: z
      .array(document({ ...address, note }))
      .max(10)
      .default([])
      .describe("Documents that were wrong or out of date, and how."),
    conflicts: z
      .array(z.object({ documents: z.array(document(address)).length(2), note }))
      .max(5)
      .default([])
      .describe("Pairs that contradict each other."),
    guessed: z
      .array(z.string().trim().min(1).max(300))
      .max(10)
      .default([])
      .describe("What you had to guess because no document said."),
  })
  .refine(
    (report) => Object.values(report).some((list) => list.length > 0),
    "Give at least one of cited, misled, conflicts and guessed.",
  );

type Named = z.output<z.ZodObject<typeof address>>;

/** A forbidden document is unknown, as a missing one is, so that a report cannot be used to probe for it. */
function documentFinder(principal: Principal): {
  find(named: Named): Promise<DocumentAddress[]>;
  unknown: Set<string>;
  denials: Set<string>;
} {
  const [unknown, denials] = [new Set<string>(), new Set<string>()];
  async function find(named: Named): Promise<DocumentAddress[]> {
    try {
      const found = await findLiveDocument(principal, { ...named, version: named.version ?? undefined });
      const { source, version, path } = found.citation;
      return [{ source, version, path }];
    } catch (error) {
      if (!isAppError(error) || error.status !== 404) throw error;
      unknown.add(maskText(`${named.source}:${named.path}`));
      if (error.extras.denial) denials.add(error.extras.denial);
      return [];
    }
  }
  return { find, unknown, denials };
}

export const reportOutcome = defineTool({
  name: "report_outcome",
  title: "Report how the documentation served",
  description:
    "When a task is done, tell the documents' owners which ones you cited, which misled you or conflicted, and where you had to guess.",
  scope: "doc:read",
  writes: true,
  input,
  output: z.object({ recorded: z.literal(true), unknown: z.array(z.string()) }),
  async run(principal, { cited, misled, conflicts, guessed }) {
    const { find, unknown, denials } = documentFinder(principal);
    const masked = (text?: string | null): string | undefined => (text ? maskText(text) : undefined);
    const report: OutcomeReport = { cited: [], misled: [], conflicts: [], guessed: guessed.map(maskText) };
    for (const named of cited) report.cited.push(...(await find(named)));
    for (const named of misled)
      report.misled.push(...(await find(named)).map((found) => ({ ...found, note: masked(named.note) })));
    for (const conflict of conflicts) {
      const documents: DocumentAddress[] = [];
      for (const named of conflict.documents) documents.push(...(await find(named)));
      if (documents.length === 2) report.conflicts.push({ documents, note: masked(conflict.note) });
    }
    const output = { recorded: true as const, unknown: [...unknown] };
    return { output, documents: [], notes: { report }, denials: [...denials] };
  },
  render: ({ unknown }) =>
    unknown.length > 0 ? `Recorded, without these, which were not found: ${unknown.join(", ")}` : "Recorded.",
});
