// The JSON that the management API promises. Fields are picked by name, so that a change inside cannot alter it.
import type { HeldRequest } from "@/lib/commands/held-commands";
import type { Withdrawal } from "@/lib/platform/generated/client";
import type { DocumentSummary } from "@/lib/sources/documents/list-documents";
import type { CatalogEntry } from "@/lib/sources/health/catalog";
import type { Deprecation } from "@/lib/sources/lifecycle/deprecation";
import type { Reader } from "@/lib/sources/lifecycle/recent-readers";
import type { ProposalSummary } from "@/lib/sources/proposals/list-proposals";
import type { SyncSummary } from "@/lib/sources/sync/list-syncs";
import { webhookUrl } from "@/lib/sources/sync/push-webhook";
import { pick } from "./pick";

export const presentSync = pick<SyncSummary>()(
  "id",
  "source",
  "version",
  "state",
  "done",
  "total",
  "errorCode",
  "error",
  "proposal",
  "release",
  "requestedBy",
  "createdAt",
  "finishedAt",
);
export type SyncJson = ReturnType<typeof presentSync>;

export const presentProposal = pick<ProposalSummary>()(
  "id",
  "source",
  "version",
  "kind",
  "state",
  "message",
  "hash",
  "baseRelease",
  "release",
  "counts",
  "checks",
  "requestedBy",
  "createdAt",
  "decidedBy",
  "decidedAt",
  "comment",
  "selfApproved",
  "overrideReason",
);
export type ProposalJson = ReturnType<typeof presentProposal>;

export function presentRequest(request: HeldRequest): object {
  const { id, command, state, hash, review, requesterName, createdAt } = request;
  const { summary, before, after } = review;
  return {
    id,
    command,
    state,
    hash,
    summary,
    before,
    after,
    requested_by: requesterName,
    created_at: createdAt,
  };
}

export const presentDocument = pick<DocumentSummary>()(
  "version",
  "path",
  "title",
  "reviewed",
  "status",
  "bytes",
);
export const presentReader = pick<Reader>()("name", "calls", "lastAt");
export type ReaderJson = ReturnType<typeof presentReader>;
export const presentWithdrawal = pick<Withdrawal>()(
  "path",
  "reason",
  "withdrawnBy",
  "withdrawnAt",
  "purgedBy",
  "purgedAt",
);

export function presentSource(source: CatalogEntry): object {
  const { id, slug, rules, status, freshness, documents, bytes, health, problems, managed } = source;
  // A successor's name is for those who chose it. Agents get it only if they may read it.
  const presentDeprecation = (deprecation: Deprecation | null): object | null =>
    deprecation && { ...deprecation, successor: managed ? deprecation.successor : undefined };
  return {
    id,
    name: slug,
    ...rules,
    status,
    health,
    problems: problems.map(({ code, severity, subject, reason, detail }) => ({
      code,
      severity,
      message: `${subject} ${reason}`,
      detail,
    })),
    reviewed_at: freshness.reviewedAt,
    review_due_at: freshness.dueAt,
    deprecation: presentDeprecation(source.deprecation),
    suggested_owners: source.suggestedOwners,
    documents,
    stale_documents: source.staleDocuments,
    bytes,
    ...(managed && { tags: source.tagPattern, webhook_url: source.hasWebhook ? webhookUrl(id) : null }),
    versions: source.versions.map((version) => ({
      version: version.name,
      release: version.liveRelease || null,
      documents: version.documents,
      synced_at: version.syncedAt,
      deprecation: presentDeprecation(version.deprecation),
      ...(managed && { ...version.location, has_credentials: version.hasCredentials }),
    })),
  };
}
