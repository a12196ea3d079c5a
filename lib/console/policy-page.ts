import type { Caller, Needed, Principal } from "@/lib/access/principal";
import { recordEvent } from "@/lib/audit/record-event";
import { type Library, type LiveRecord, loadLibrary, servedRecords } from "@/lib/policy/library";
import type { RecordType } from "@/lib/policy/records/record-types";
import { listSources } from "@/lib/sources/list-sources";
import { resolveVersion } from "@/lib/sources/versions";
import { type PageProps, type Query, readQuery } from "./search-params";
import { requireCaller } from "./session";

export interface PolicyPage {
  caller: Caller;
  principal: Principal;
  workspace: string;
  query: Query;
  library: Library;
}

export async function loadPolicyPage(
  { params, searchParams }: PageProps,
  types: RecordType[],
  needed: Needed = "statement:read",
): Promise<PolicyPage> {
  const caller = await requireCaller(params, needed);
  const { principal } = caller;
  const [query, library] = await Promise.all([readQuery(searchParams), loadLibrary(principal, types)]);
  return { caller, principal, workspace: principal.workspace.slug, query, library };
}

/** As for any document, a person's reading of it is on record. */
export function recordReading(caller: Caller, records: LiveRecord[]): Promise<void> {
  return recordEvent(caller, {
    kind: "read",
    action: "document.read",
    outcome: "allowed",
    details: { documents: servedRecords(records) },
  });
}

export interface WritableSource {
  source: string;
  version: string;
  needsApproval: boolean;
}

/** The hosted sources that the person may write records in, those of class policy first. */
export async function writableSources(principal: Principal): Promise<WritableSource[]> {
  const sources = (await listSources(principal)).filter(({ managed, readable }) => managed && readable);
  return sources
    .sort((a, b) => Number(b.rules.class === "policy") - Number(a.rules.class === "policy"))
    .flatMap(({ slug, versions, rules }) => {
      const version = resolveVersion(
        versions.map((each) => ({ ...each, deprecated: each.deprecation !== null })),
      );
      return version?.location.kind === "hosted"
        ? { source: slug, version: version.name, needsApproval: rules.publish === "review" }
        : [];
    });
}

/** Next.js leaves a segment as it was in the address. */
export const codeIn = async (params: Promise<{ code: string }>): Promise<string> =>
  decodeURIComponent((await params).code).replaceAll("\0", "");
