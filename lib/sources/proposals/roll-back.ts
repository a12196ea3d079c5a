import { z } from "zod";
import { type Command, defineCommand } from "@/lib/commands/define-command";
import { decisionRecord } from "@/lib/commands/second-person";
import type { Tx } from "@/lib/platform/db";
import { AppError } from "@/lib/platform/errors";
import { slugSchema } from "@/lib/platform/input";
import { type CheckFinding, needsPerson } from "../checks/check-catalog";
import { lockManagedSource, sourceTarget } from "../find-source";
import type { PublishStep } from "../publish-step";
import { withoutWithdrawn } from "../withdrawals/withdrawn";
import { type Change, createProposal } from "./create-proposal";
import { canReadAll } from "./find-proposal";
import { publish } from "./publish";

/** Each document that changed since a release goes back to what the first of those changes replaced. */
function changesBackTo(tx: Tx, versionId: string, release: number): Promise<Change[]> {
  return tx.$queryRaw<Change[]>`
    SELECT * FROM (
      SELECT DISTINCT ON (d.id) d.id AS "documentId", d."liveRevisionId" AS "beforeId", c."beforeId" AS "afterId"
      FROM "Release" r JOIN "Proposal" p ON p.id = r."proposalId"
      JOIN "ProposalChange" c ON c."proposalId" = p.id JOIN "Document" d ON d.id = c."documentId"
      WHERE p."versionId" = ${versionId} AND r.number > ${release}
      ORDER BY d.id, r.number) AS undone
    WHERE "beforeId" IS DISTINCT FROM "afterId"`;
}

const input = z.strictObject({
  source: slugSchema,
  release: z.int32().min(1).describe("The release whose documents to serve again."),
});

interface RolledBack {
  proposal: string;
  state: "published" | "pending";
  release: number | null;
}

/** Publishes at once, since the text was approved before, unless it would loosen access or the gate stops it. */
export function rollBack(
  steps: PublishStep[],
): Command<typeof input, RolledBack & { checks: CheckFinding[] }> {
  return defineCommand({
    name: "source.roll_back",
    permission: "source:manage",
    input,
    async run({ tx, actor }, { source: slug, release: wanted }) {
      const source = await lockManagedSource(tx, actor, slug);
      const earlier = await tx.proposal.findFirst({
        where: { release: { sourceId: source.id, number: wanted } },
        include: { version: { include: { source: true } } },
      });
      if (!earlier) throw new AppError("release_not_found", `${slug} has no release ${wanted}.`);
      const { version, commit } = earlier;
      const changes = await withoutWithdrawn(tx, source.id, await changesBackTo(tx, version.id, wanted));
      if (changes.length === 0)
        throw new AppError("nothing_to_change", `The documents of release ${wanted} are already live.`);

      const message = `Rollback to release ${wanted}`;
      const proposal = await createProposal(
        tx,
        {
          version,
          kind: "rollback",
          changes,
          message,
          commit,
          requester: actor,
        },
        steps,
      );
      if (!(await canReadAll(tx, actor, proposal.id))) {
        throw new AppError(
          "missing_permission",
          "Rolling back takes someone who can read all that it changes.",
        );
      }
      const decision = decisionRecord("approved", actor, { comment: null });
      const release = needsPerson(proposal.checks) ? null : await publish(tx, proposal.id, steps, decision);
      const result: RolledBack = { proposal: proposal.id, state: release ? "published" : "pending", release };
      return {
        result: { ...result, checks: proposal.checks },
        audit: {
          target: sourceTarget(source),
          before: { release: version.liveRelease },
          after: result,
          note: `${message}.`,
        },
      };
    },
  });
}
