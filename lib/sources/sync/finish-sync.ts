import { z } from "zod";
import { SYSTEM_ID } from "@/lib/access/principal";
import { type Command, defineCommand } from "@/lib/commands/define-command";
import type { Snapshot } from "@/lib/ingest/types";
import { type Prisma, toJson, type Tx } from "@/lib/platform/db";
import { AppError } from "@/lib/platform/errors";
import { isBlocked, needsPerson } from "../checks/check-catalog";
import { runChecks } from "../checks/run-checks";
import { lockSource, sourceTarget } from "../find-source";
import {
  type Change,
  createProposal,
  type NewProposal,
  proposalHash,
  replacePending,
} from "../proposals/create-proposal";
import { publish } from "../proposals/publish";
import type { PublishStep } from "../publish-step";
import { withoutWithdrawn } from "../withdrawals/withdrawn";
import type { Reading } from "./read-snapshot";
import type { SyncState } from "./sync-state";

const syncRelations = {
  version: { include: { source: { include: { workspace: true, label: true, pathRules: true } } } },
} as const;
export type SyncRecord = Prisma.SyncGetPayload<{ include: typeof syncRelations }>;

export function loadSync(tx: Tx, id: string): Promise<SyncRecord | null> {
  return tx.sync.findUnique({ where: { id }, include: syncRelations });
}

async function lockSync(tx: Tx, id: string): Promise<SyncRecord> {
  const source = (await loadSync(tx, id))?.version.source;
  if (source) await lockSource(tx, source.workspaceId, source.slug);
  const sync = await loadSync(tx, id);
  if (!sync) throw new AppError("sync_not_found");
  return sync;
}

interface Comparison {
  changes: Change[];
  /** The documents that the location has exactly as they are live. One that was held back is not among them. */
  agreedIds: Set<string>;
}

/** Compared under the source's lock, since a rollback or an approval may have landed during the sync. */
async function compareWithLive(tx: Tx, versionId: string, reading: Reading): Promise<Comparison> {
  const heldBack = new Set(reading.skipped.flatMap((file) => (file.heldBack ? [file.path] : [])));
  const heldFolders = [...heldBack].filter((path) => path.endsWith("/"));
  const documents = await tx.$queryRaw<{ id: string; path: string; liveRevisionId: string | null }[]>`
    SELECT id, path, "liveRevisionId" FROM "Document" WHERE "versionId" = ${versionId}`;
  const comparison: Comparison = { changes: [], agreedIds: new Set() };
  for (const { id, path, liveRevisionId } of documents) {
    if (heldBack.has(path) || heldFolders.some((folder) => path.startsWith(folder))) continue;
    const afterId = reading.revisionIds.get(path) ?? null;
    if (afterId === liveRevisionId) comparison.agreedIds.add(id);
    else comparison.changes.push({ documentId: id, beforeId: liveRevisionId, afterId });
  }
  return comparison;
}

interface Conclusion {
  state: SyncState;
  proposalId?: string;
  release?: number;
}

type Origin = Pick<Snapshot, "commit" | "label" | "suggestedOwners">;

function messageFor({ kind, location }: SyncRecord["version"], { commit, label }: Origin): string {
  if (kind === "upload") return `Upload of ${location}`;
  if (label ?? commit) return `Sync of ${label ?? `commit ${commit?.slice(0, 8)}`}`;
  return `Sync of the ${{ site: "site", confluence: "space", folder: "folder" }[kind] ?? "file"}`;
}

async function conclude(
  tx: Tx,
  sync: SyncRecord,
  draft: Pick<NewProposal, "changes" | "message" | "commit" | "heldBackFiles">,
  steps: PublishStep[],
): Promise<Conclusion> {
  const { version } = sync;
  if (draft.changes.length === 0) {
    await replacePending(tx, version, { kind: "sync" });
    return { state: "unchanged" };
  }

  const same = await tx.proposal.findFirst({
    where: {
      versionId: version.id,
      kind: "sync",
      hash: proposalHash(version, draft.changes),
      state: { in: ["pending", "rejected"] },
    },
    orderBy: { createdAt: "desc" },
  });
  // A person may ask again for what was rejected; the schedule does not nag.
  if (same?.state === "rejected" && sync.requesterId === SYSTEM_ID)
    return { state: "unchanged", proposalId: same.id };

  const requester = { identity: sync.requesterId, name: sync.requesterName };
  const { id: proposalId, checks } =
    same?.state === "pending"
      ? { id: same.id, checks: await runChecks(tx, { ...draft, proposal: same, version }, steps) }
      : await createProposal(tx, { ...draft, version, kind: "sync", requester }, steps);
  if (isBlocked(checks)) return { state: "blocked", proposalId };
  if (version.source.publish === "review" || needsPerson(checks)) return { state: "in_review", proposalId };
  return { state: "published", proposalId, release: await publish(tx, proposalId, steps) };
}

const finishInput = z.object({ id: z.string() });

/** Turns what a sync read into a proposal, and publishes it if the source needs no review. */
export function finishSync(
  steps: PublishStep[],
  reading: Reading,
  origin: Origin,
): Command<typeof finishInput, null> {
  return defineCommand({
    name: "sync.finish",
    permission: "source:manage",
    input: finishInput,
    async run({ tx }, { id }) {
      const { commit, suggestedOwners = [] } = origin;
      const sync = await lockSync(tx, id);
      const compared = await compareWithLive(tx, sync.versionId, reading);
      const { agreedIds } = compared;
      // Where the location agrees with a rollback, there is nothing left to protect.
      const rolledBackIds = sync.version.rolledBackIds.filter((documentId) => !agreedIds.has(documentId));
      await tx.sourceVersion.update({
        where: { id: sync.versionId },
        data: { rolledBackIds, suggestedOwners: toJson(suggestedOwners) },
      });
      const draft = {
        changes: await withoutWithdrawn(tx, sync.version.sourceId, compared.changes),
        message: messageFor(sync.version, origin),
        commit,
        heldBackFiles: reading.skipped.some(({ heldBack }) => heldBack),
      };
      const { state, proposalId, release } = await conclude(tx, sync, draft, steps);
      const total = reading.revisionIds.size;
      await tx.sync.update({
        where: { id },
        data: { state, proposalId, done: total, total, finishedAt: new Date() },
      });
      const after = {
        version: sync.version.name,
        state,
        proposal: proposalId,
        release,
        commit: commit ?? undefined,
      };
      const note = release
        ? `Published release ${release} without review, as the source's rule says.`
        : undefined;
      return { result: null, audit: { target: sourceTarget(sync.version.source), after, note } };
    },
  });
}

export const failSync = defineCommand({
  name: "sync.fail",
  permission: "source:manage",
  input: z.object({
    id: z.string(),
    code: z.string(),
    message: z.string().transform((text) => text.replaceAll("\0", "")),
  }),
  async run({ tx }, { id, code, message }) {
    const { version } = await lockSync(tx, id);
    await tx.sync.update({
      where: { id },
      data: { state: "failed", errorCode: code, error: message, finishedAt: new Date() },
    });
    const after = { version: version.name, state: "failed", error_code: code };
    return { result: null, audit: { target: sourceTarget(version.source), after, outcome: "failed" } };
  },
});
