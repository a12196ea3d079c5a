import { can, type Principal, requirePermission } from "@/lib/access/principal";
import type { Finder } from "@/lib/audit/finding";
import { db } from "@/lib/platform/db";
import type { ChannelKind } from "@/lib/platform/generated/enums";
import { qualityPath } from "@/lib/platform/links";
import { type ChannelStatus, deliveriesOf } from "../list-channels";

export interface Digest {
  id: string;
  /** Null for the whole organisation. */
  team: string | null;
  kind: ChannelKind;
  label: string;
  status: ChannelStatus;
  last_delivered_at: Date | null;
  last_error: string | null;
}

export async function listDigests(principal: Principal): Promise<Digest[]> {
  requirePermission(principal, "repo:manage");
  const digests = await db().channel.findMany({
    where: { workspaceId: principal.workspace.id, topic: "quality" },
    select: { id: true, subject: true, kind: true, label: true },
    orderBy: { createdAt: "asc" },
  });
  const deliveries = await deliveriesOf(digests.map(({ id }) => id));
  return digests.map(({ subject, ...digest }) => {
    const { status = "unused", lastDeliveredAt = null, lastError = null } = deliveries.get(digest.id) ?? {};
    return { ...digest, team: subject, status, last_delivered_at: lastDeliveredAt, last_error: lastError };
  });
}

export const findFailingDigests: Finder = async (principal) => {
  if (!can(principal, "repo:manage")) return [];
  const failing = (await listDigests(principal)).filter(({ last_error }) => last_error !== null);
  return failing.map(({ id, label, status, last_error }) => ({
    id: `digest:${id}`,
    severity: status === "failed" ? "error" : "warning",
    title: `The weekly digest does not reach ${label}`,
    detail: last_error ?? "",
    href: qualityPath(principal.workspace.slug, "/digest"),
  }));
};
