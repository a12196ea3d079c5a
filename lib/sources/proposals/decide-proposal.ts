import { z } from "zod";
import { type Command, type CommandContext, defineCommand } from "@/lib/commands/define-command";
import {
  approvalInput,
  checkApproval,
  decisionRecord,
  rejectionInput,
  requirePending,
} from "@/lib/commands/second-person";
import { db } from "@/lib/platform/db";
import { AppError } from "@/lib/platform/errors";
import { type CheckFinding, findingCatalog, findingsOf } from "../checks/check-catalog";
import { recheck } from "../checks/run-checks";
import { lockSource, manages, sourceTarget } from "../find-source";
import { acceptSupersessions } from "../lifecycle/supersessions";
import type { PublishStep } from "../publish-step";
import { tidyAfter } from "./create-proposal";
import { canReadAll, findProposal, type ProposalRecord, proposalRule } from "./find-proposal";
import { publish } from "./publish";
import { queueRecheck } from "./recheck-pending";

async function lockProposal({ tx, actor, workspace }: CommandContext, id: string): Promise<ProposalRecord> {
  const { version } = await findProposal(tx, actor, id);
  await lockSource(tx, workspace.id, version.source.slug);
  return findProposal(tx, actor, id);
}

interface Published {
  id: string;
  state: "published";
  source: string;
  release: number;
}

const approveInput = approvalInput.extend({
  override: z.string().trim().max(2000).optional().describe("Why to publish although a check blocks it."),
});

/** The reason that overrides the blocking checks, or null if there are none. */
async function requireOverride(
  proposal: ProposalRecord,
  checks: CheckFinding[],
  reason: string | undefined,
): Promise<string | null> {
  const blocking = checks.filter(({ effect }) => effect === "block");
  if (blocking.length === 0) return null;
  const isNew = blocking.some(({ code }) => !findingsOf(proposal).some((shown) => shown.code === code));
  // A reason covers only what its giver could have seen.
  if (reason && !isNew) return reason;
  // Outside the transaction, which the refusal undoes together with what was just found.
  if (isNew) await queueRecheck(db(), proposal.version.source.workspaceId);
  const titles = blocking.map(({ code }) => findingCatalog[code].title.toLowerCase()).join(", ");
  const message = isNew
    ? `It is now blocked (${titles}), by what has changed since it was proposed. Review it again.`
    : `It is blocked (${titles}). To publish it anyway, give a reason for the override.`;
  throw new AppError("proposal_blocked", message, { fields: { override: message } });
}

export function approveProposal(steps: PublishStep[]): Command<typeof approveInput, Published> {
  return defineCommand({
    name: "proposal.approve",
    permission: "proposal:approve",
    input: approveInput,
    async run(context, input) {
      const { tx, actor } = context;
      const proposal = await lockProposal(context, input.id);
      const { id, version } = proposal;
      const { approval, note } = await checkApproval(
        tx,
        actor,
        { ...proposal, rule: proposalRule(tx, proposal) },
        input,
      );
      const overrideReason = await requireOverride(
        proposal,
        await recheck(tx, proposal, steps),
        input.override,
      );
      const release = await publish(tx, id, steps, {
        ...decisionRecord("approved", actor, approval),
        overrideReason,
      });
      await acceptSupersessions(tx, id, actor);
      return {
        result: { id, state: "published" as const, source: version.source.slug, release },
        audit: {
          target: sourceTarget(version.source),
          before: { release: version.liveRelease || null },
          after: { release, proposal: id, override: overrideReason ?? undefined },
          approval,
          note,
        },
      };
    },
  });
}

export const rejectProposal = defineCommand({
  name: "proposal.reject",
  permission: "proposal:approve",
  input: rejectionInput,
  async run(context, { id, comment }) {
    const { tx, actor, workspace } = context;
    const proposal = await lockProposal(context, id);
    const { source } = proposal.version;
    requirePending(proposal);
    if (!manages(actor, source) && !(await canReadAll(tx, actor, id))) {
      throw new AppError(
        "cannot_approve",
        "Only its owners, or someone who can read all of it, may reject a proposal.",
      );
    }
    await tx.proposal.update({ where: { id }, data: decisionRecord("rejected", actor, { comment }) });
    await tidyAfter(tx, workspace.id, id);
    return {
      result: { id, state: "rejected" as const },
      audit: { target: sourceTarget(source), after: { proposal: id, comment } },
    };
  },
});
