import { ShieldCheck } from "lucide-react";
import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import { WithdrawButton } from "@/components/lifecycle/withdraw-button";
import { SourceFrame } from "@/components/sources/source-frame";
import { Badge } from "@/components/ui/badge";
import { ButtonLink } from "@/components/ui/button";
import { CommandButton } from "@/components/ui/command-button";
import { EmptyState, Section } from "@/components/ui/page";
import { Time } from "@/components/ui/time";
import { can, type Principal } from "@/lib/access/principal";
import { loadSourcePage, type SourcePageProps } from "@/lib/console/source-page";
import type { Withdrawal } from "@/lib/platform/generated/client";
import { recallPath } from "@/lib/platform/links";
import { listWithdrawals } from "@/lib/sources/withdrawals/find-withdrawals";

function WithdrawalItem({
  viewer,
  source,
  withdrawal,
}: {
  viewer: Principal;
  source: string;
  withdrawal: Withdrawal;
}): ReactNode {
  const { path, reason, withdrawnBy, withdrawnAt, purgedBy, purgedAt } = withdrawal;
  const confirmPurge = {
    title: `Purge ${path}?`,
    consequence:
      "Its text is erased from every release, from the index and from cached copies, with any upload that it came in. A record that it existed stays. This cannot be undone.",
    label: "Purge for good",
  };
  const confirmRestore = {
    title: `Let ${path} back?`,
    consequence: "Once that is approved, its history can be read and syncs take it in again.",
    label: "Ask to restore",
  };
  return (
    <li className="flex flex-wrap items-center gap-2 px-3 py-2.5">
      <div className="min-w-0 flex-1 basis-64 wrap-anywhere">
        <code className="text-small">{path}</code>{" "}
        <Badge tone={purgedAt ? "neutral" : "warning"}>{purgedAt ? "Purged" : "Text still stored"}</Badge>
        <p>{reason}</p>
        <p className="text-small text-muted">
          Withdrawn by {withdrawnBy} <Time value={withdrawnAt} />
          {purgedAt && (
            <>
              , purged by {purgedBy} <Time value={purgedAt} />
            </>
          )}
        </p>
      </div>
      {can(viewer, "audit:inspect") && (
        <ButtonLink prefetch={false} href={recallPath(viewer.workspace.slug, source, path)}>
          Who received it
        </ButtonLink>
      )}
      <CommandButton
        command="restoreDocument"
        input={{ source, path }}
        variant="ghost"
        confirm={confirmRestore}
        label={`Restore ${path}`}
        done={`${path} may be published again.`}
      >
        Restore
      </CommandButton>
      {!purgedAt && (
        <CommandButton
          command="purgeDocument"
          input={{ source, path }}
          variant="danger"
          confirm={confirmPurge}
          label={`Purge ${path}`}
          done={`Purged ${path}.`}
        >
          Purge
        </CommandButton>
      )}
    </li>
  );
}

export default async function WithdrawnPage(props: SourcePageProps): Promise<ReactNode> {
  const { caller, source } = await loadSourcePage(props, "read");
  if (!source.mayWithdraw) notFound();
  const withdrawals = await listWithdrawals(caller.principal, source.slug);
  const withdraw = <WithdrawButton source={source.slug} />;
  return (
    <SourceFrame caller={caller} source={source} tab="Withdrawn">
      {withdrawals.length === 0 ? (
        <EmptyState icon={ShieldCheck} title="Nothing is withdrawn" action={withdraw}>
          If a document leaks, withdraw it. It stops being served at once, and can then be purged from
          history.
        </EmptyState>
      ) : (
        <Section
          title="Withdrawn documents"
          description="Syncs keep these out. Remove them at their source too."
          actions={withdraw}
        >
          <ul className="card divide-y">
            {withdrawals.map((withdrawal) => (
              <WithdrawalItem
                key={withdrawal.id}
                viewer={caller.principal}
                source={source.slug}
                withdrawal={withdrawal}
              />
            ))}
          </ul>
        </Section>
      )}
    </SourceFrame>
  );
}
