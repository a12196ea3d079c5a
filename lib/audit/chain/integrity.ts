import { can, type Principal, requirePermission } from "@/lib/access/principal";
import { db } from "@/lib/platform/db";
import { workspacePath } from "@/lib/platform/links";
import { isSignedStatement, ownPublicKey, signingPublicKey } from "@/lib/platform/signing";
import { plural } from "@/lib/platform/text";
import type { Checkpoint } from "../event-record";
import type { Finder } from "../finding";
import type { Base } from "./chain-ends";
import type { Verdict } from "./faults";
import { catchUp, countUnsealed } from "./seal-events";

export interface Verification extends Verdict {
  type: "verification";
  workspace: string;
  started_at: string;
  finished_at: string;
}

export interface Integrity {
  /** Null if there was none, or if what is stored is not signed. */
  verification: Verification | null;
  /** One was asked for and has not finished. */
  verifying: boolean;
  checkpoint: Checkpoint | null;
  /** Events that wait to be sealed. */
  unsealed: number;
  retention_days: number | null;
  pruned: { through: number; at: string } | null;
  public_key: string;
}

export async function lastVerification(workspaceId: string): Promise<Verification | null> {
  const stored: unknown = (await db().chain.findUnique({ where: { workspaceId } }))?.verification;
  const holds = isSignedStatement<Verification>(ownPublicKey(), "verification", stored);
  return holds && stored.workspace === workspaceId ? stored : null;
}

export async function describeIntegrity(principal: Principal): Promise<Integrity> {
  requirePermission(principal, "audit:read");
  const workspaceId = principal.workspace.id;
  await catchUp(workspaceId);
  // Read before the result, so that one who waits never takes the last verification for their own.
  const chain = await db().chain.findUnique({ where: { workspaceId } });
  const head = await db().eventLink.findFirst({
    where: { workspaceId },
    select: { checkpoint: true },
    orderBy: { seq: "desc" },
  });
  const base = chain?.base as Base | null | undefined;
  return {
    verification: await lastVerification(workspaceId),
    verifying: Boolean(chain?.askedAt),
    checkpoint: (head?.checkpoint as Checkpoint | null | undefined) ?? null,
    unsealed: await countUnsealed(workspaceId),
    retention_days: chain?.retentionDays ?? null,
    pruned: base ? { through: base.seq, at: base.at } : null,
    public_key: signingPublicKey(),
  };
}

export const findBrokenChain: Finder = async (principal) => {
  const verification = can(principal, "audit:read") && (await lastVerification(principal.workspace.id));
  if (!verification || verification.valid) return [];
  const [first, ...others] = verification.faults;
  const more = others.length > 0 ? ` ${plural(others.length, "more fault")} found.` : "";
  return [
    {
      id: "chain",
      severity: "error",
      title: "The audit trail does not verify",
      detail: `${first?.message ?? ""}${more}`,
      href: workspacePath(principal.workspace.slug, "/audit/integrity"),
    },
  ];
};
