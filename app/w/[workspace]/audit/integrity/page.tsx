import type { ReactNode } from "react";
import { AuditFrame } from "@/components/audit/audit-frame";
import { ChainSection } from "@/components/audit/chain-section";
import { FeedsSection } from "@/components/audit/feeds-section";
import { RetentionButton } from "@/components/audit/retention-button";
import { Section } from "@/components/ui/page";
import { can } from "@/lib/access/principal";
import { describeIntegrity } from "@/lib/audit/chain/integrity";
import type { PageProps } from "@/lib/console/search-params";
import { requireCaller } from "@/lib/console/session";
import { listFeeds } from "@/lib/notifications/feeds/list-feeds";
import { plural } from "@/lib/platform/text";

export default async function IntegrityPage({ params }: PageProps): Promise<ReactNode> {
  const { principal } = await requireCaller(params, "audit:read");
  const integrity = await describeIntegrity(principal);
  const [days, manages] = [integrity.retention_days, can(principal, "audit:manage")];
  return (
    <AuditFrame principal={principal} tab="Integrity">
      <div className="mt-2 flex max-w-4xl flex-col gap-4">
        <ChainSection workspace={principal.workspace.slug} integrity={integrity} />
        <Section
          title="Retention"
          description="Pruning is on record, and leaves the chain verifiable and the usage figures whole."
        >
          <div className="card flex min-h-13 items-center justify-between gap-2 px-3 py-2.5">
            <p>Events are kept {days === null ? "for ever" : `for ${plural(days, "day")}`}.</p>
            {manages && <RetentionButton current={days} />}
          </div>
        </Section>
        <FeedsSection feeds={await listFeeds(principal)} manages={manages} />
      </div>
    </AuditFrame>
  );
}
