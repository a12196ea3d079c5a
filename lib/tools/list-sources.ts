import { z } from "zod";
import type { Principal } from "@/lib/access/principal";
import { plural } from "@/lib/platform/text";
import { retirementWarning } from "@/lib/sources/documents/citation";
import {
  dayOf,
  type Deprecation,
  lifecycleStatuses,
  retirementOf,
} from "@/lib/sources/lifecycle/deprecation";
import { findSuccessor } from "@/lib/sources/lifecycle/successor";
import { listSources as loadSources, type SourceSummary } from "@/lib/sources/list-sources";
import { retirementFields } from "./cited-text";
import { defineTool } from "./define-tool";

export const versionSchema = z.object({
  version: z.string(),
  release: z.number(),
  documents: z.number(),
  status: z.enum(["deprecated", "sunset"]).optional(),
  ...retirementFields,
});

const sourceSchema = z.object({
  source: z.string(),
  description: z.string(),
  class: z.string(),
  owner: z.string(),
  reviewed: z.string().nullable(),
  status: z.enum(lifecycleStatuses),
  ...retirementFields,
  versions: z.array(versionSchema),
});

function renderSource(source: z.output<typeof sourceSchema>): string {
  const versions = source.versions.map(
    (each) =>
      `${each.version} (release ${each.release}, ${plural(each.documents, "document")}${each.warning ? `. ${each.warning}` : ""})`,
  );
  const review = source.reviewed ? `reviewed ${source.reviewed}` : "never reviewed";
  const facts = [
    source.source,
    source.class,
    `owner ${source.owner}`,
    review,
    source.status,
    `versions ${versions.join(", ")}`,
  ];
  return [...facts, source.description, source.warning].filter(Boolean).join(" | ");
}

type Retirement = Omit<z.output<typeof versionSchema>, "version" | "release" | "documents">;

async function describeRetirement(
  principal: Principal,
  deprecation: Deprecation | null,
): Promise<Retirement> {
  const status = retirementOf([deprecation]);
  if (!deprecation || !status) return {};
  const successor = await findSuccessor(principal, deprecation.successor);
  const warning = retirementWarning({ ...deprecation, status }, successor);
  return { status, warning, successor, sunset: deprecation.sunset ?? undefined };
}

export async function describeSource(
  principal: Principal,
  source: SourceSummary,
): Promise<z.output<typeof sourceSchema>> {
  const { slug, rules, freshness } = source;
  const versions = [];
  for (const { name, liveRelease, documents, deprecation } of source.versions) {
    if (documents > 0)
      versions.push({
        version: name,
        release: liveRelease,
        documents,
        ...(await describeRetirement(principal, deprecation)),
      });
  }
  const retirement = await describeRetirement(principal, source.deprecation);
  return {
    source: slug,
    description: rules.description,
    class: rules.class,
    owner: rules.owner,
    reviewed: freshness.reviewedAt && dayOf(freshness.reviewedAt),
    ...retirement,
    status: retirement.status ?? (freshness.stale ? "stale" : "current"),
    versions,
  };
}

export const listSources = defineTool({
  name: "list_sources",
  title: "List sources",
  description:
    "List the documentation sources that you may read, with their owners and versions, newest first.",
  scope: "doc:read",
  input: z.strictObject({}),
  output: z.object({ sources: z.array(sourceSchema) }),
  async run(principal) {
    const readable = (await loadSources(principal)).filter((source) => source.documents > 0);
    const sources = await Promise.all(readable.map((source) => describeSource(principal, source)));
    return { output: { sources }, documents: [] };
  },
  render: ({ sources }) => sources.map(renderSource).join("\n") || "No published source is open to you yet.",
});
