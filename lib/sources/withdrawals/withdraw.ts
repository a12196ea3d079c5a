import { z } from "zod";
import { type Command, type CommandContext, defineCommand } from "@/lib/commands/define-command";
import { decisionRecord } from "@/lib/commands/second-person";
import { unique } from "@/lib/platform/collections";
import type { Tx } from "@/lib/platform/db";
import { AppError } from "@/lib/platform/errors";
import { slugSchema } from "@/lib/platform/input";
import { type SourceRecord, sourceTarget } from "../find-source";
import { createProposal, replacePending } from "../proposals/create-proposal";
import { publish } from "../proposals/publish";
import type { PublishStep } from "../publish-step";
import { documentPathSchema } from "../source-fields";
import { queueSync } from "../sync/queue-sync";
import { knownDocuments, lockForWithdrawal } from "./find-withdrawals";
import { markWithdrawn } from "./withdrawn";

const input = z.strictObject({
  source: slugSchema,
  path: documentPathSchema,
  reason: z.string().trim().min(1, "Say why, for the record.").max(2000),
});

/** Of the latest texts only: an early draft may be a template that innocent documents share. */
async function latestTextHashes(tx: Tx, sourceId: string, path: string): Promise<string[]> {
  const rows = await tx.$queryRaw<{ textHash: string }[]>`
    SELECT r."textHash" FROM "SourceVersion" v JOIN "Document" d ON d."versionId" = v.id AND d.path = ${path}
    JOIN "Revision" r ON r.id IN (d."liveRevisionId", d."readRevisionId") WHERE v."sourceId" = ${sourceId}`;
  return unique(rows.map(({ textHash }) => textHash));
}

/** Takes what is marked as withdrawn out of every version's live release and waiting proposals. */
async function unpublish(
  { tx, actor }: CommandContext,
  source: SourceRecord,
  steps: PublishStep[],
): Promise<number[]> {
  const releases = [];
  for (const version of source.versions.map((each) => ({ ...each, source }))) {
    const waitingSync = { versionId: version.id, kind: "sync", state: "pending" } as const;
    const hadWaitingSync = await tx.proposal.count({ where: waitingSync });
    await replacePending(tx, version, { changes: { some: { after: { withdrawn: true } } } });
    const live = await tx.document.findMany({
      where: { versionId: version.id, liveRevision: { withdrawn: true } },
    });
    if (live.length > 0) {
      const changes = live.map(({ id, liveRevisionId }) => ({
        documentId: id,
        beforeId: liveRevisionId,
        afterId: null,
      }));
      const message = "Withdrawal of a document";
      const { id } = await createProposal(
        tx,
        {
          version,
          kind: "withdrawal",
          changes,
          message,
          commit: null,
          requester: actor,
        },
        steps,
      );
      releases.push(await publish(tx, id, steps, decisionRecord("approved", actor, { comment: null })));
    }
    // The rest of what was waiting comes back as a new proposal.
    if (hadWaitingSync && !(await tx.proposal.count({ where: waitingSync })))
      await queueSync(tx, actor, version.id);
  }
  return releases;
}

/** Never held: a leak cannot wait for a second person. */
export function withdrawDocument(
  steps: PublishStep[],
): Command<typeof input, { source: string; path: string; releases: number[] }> {
  return defineCommand({
    name: "document.withdraw",
    permission: "doc:withdraw",
    input,
    async run(context, { source: slug, path, reason }) {
      const { tx, actor } = context;
      const source = await lockForWithdrawal(tx, actor, slug);
      const sourceId = source.id;
      if (!(await tx.document.count({ where: { ...knownDocuments(actor, sourceId), path } })))
        throw new AppError("document_not_found", `${slug} has never had a document "${path}".`);
      if (await tx.withdrawal.count({ where: { sourceId, path } }))
        throw new AppError("nothing_to_change", `"${path}" is already withdrawn.`);

      const textHashes = await latestTextHashes(tx, sourceId, path);
      await tx.withdrawal.create({ data: { sourceId, path, textHashes, reason, withdrawnBy: actor.name } });
      await markWithdrawn(tx, sourceId);
      const releases = await unpublish(context, source, steps);
      return {
        result: { source: slug, path, releases },
        audit: { target: sourceTarget(source), after: { path, reason, releases } },
      };
    },
  });
}
