import { unheldPart } from "@/lib/access/holding";
import { can, type Principal } from "@/lib/access/principal";
import { visibleTo } from "@/lib/access/visibility";
import { db, type Prisma, type Tx } from "@/lib/platform/db";
import { AppError } from "@/lib/platform/errors";
import type { HeldCommand } from "@/lib/platform/generated/client";
import type { HoldReview } from "./define-command";
import { type ApprovalRule, type Eligibility, eligibilityOf } from "./second-person";

export interface HeldRequest extends Omit<HeldCommand, "review"> {
  review: HoldReview;
}

function heldFor(principal: Principal): Prisma.HeldCommandWhereInput {
  const requesterId = can(principal, "request:approve") ? undefined : principal.identity;
  return { workspaceId: principal.workspace.id, requesterId };
}

const asRequest = (row: HeldCommand): HeldRequest => ({
  ...row,
  review: row.review as unknown as HoldReview,
});

export async function listRequests(
  principal: Principal,
  state: "pending" | "decided",
): Promise<HeldRequest[]> {
  const rows = await db().heldCommand.findMany({
    where: { ...heldFor(principal), state: state === "pending" ? "pending" : { not: "pending" } },
    orderBy: { createdAt: "desc" },
    take: state === "pending" ? undefined : 100,
  });
  return rows.map(asRequest);
}

export async function findRequest(tx: Tx, principal: Principal, id: string): Promise<HeldRequest> {
  const row = await tx.heldCommand.findFirst({ where: { ...heldFor(principal), id } });
  if (!row) throw new AppError("request_not_found");
  return asRequest(row);
}

/** A held command shows no document's text. But if it gives what its requester lacks, its approver must hold that. */
export function requestRule(tx: Tx, { requesterId, review }: HeldRequest): ApprovalRule {
  return {
    permission: "request:approve",
    requesterId,
    async obstacle(principal) {
      const readable = { ...visibleTo(principal).revision, id: review.revision };
      if (review.revision && !(await tx.revision.count({ where: readable })))
        return "An approver must be able to read what it is about, and your groups cannot.";
      const part = review.gift && (await unheldPart(tx, principal, review.gift));
      return part ? `Nobody grants what they do not hold, and you do not hold ${part.words} for good.` : null;
    },
  };
}

export async function getRequest(
  principal: Principal,
  id: string,
): Promise<{ request: HeldRequest; eligibility: Eligibility }> {
  const request = await findRequest(db(), principal, id);
  return { request, eligibility: await eligibilityOf(db(), principal, requestRule(db(), request)) };
}
