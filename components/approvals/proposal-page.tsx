import { Lock } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import { type Caller, can } from "@/lib/access/principal";
import type { Query } from "@/lib/console/search-params";
import { editorPath, sourcePath, workspacePath } from "@/lib/platform/links";
import { isBlocked } from "@/lib/sources/checks/check-catalog";
import { getCatalogEntry } from "@/lib/sources/health/catalog";
import { describeCounts } from "@/lib/sources/proposals/change-counts";
import { proposalEligibility } from "@/lib/sources/proposals/find-proposal";
import { listChanges } from "@/lib/sources/proposals/list-changes";
import type { ProposalSummary } from "@/lib/sources/proposals/list-proposals";
import { versionLabel } from "@/lib/sources/versions";
import { GateSection } from "../evaluations/gate-section";
import { SensitivityBadge } from "../sources/source-badges";
import { Badge, Badges } from "../ui/badge";
import { ButtonLink } from "../ui/button";
import { Callout } from "../ui/callout";
import { EmptyState, Page } from "../ui/page";
import { Pager } from "../ui/pager";
import { ChangeList } from "./change-list";
import { CheckList } from "./check-list";
import { DecisionFacts } from "./decision-facts";
import { DecisionForm } from "./decision-form";
import { StateBadge } from "./proposal-badges";
import { RollBackButton } from "./roll-back-button";

interface ProposalPageProps {
  caller: Caller;
  proposal: ProposalSummary;
  query: Query;
  trail: { label: string; href: string }[];
}

/** A proposal with its diff, whether it waits in the inbox or has become a release. */
export async function ProposalPage({
  caller,
  proposal,
  query,
  trail,
}: ProposalPageProps): Promise<ReactNode> {
  const { principal } = caller;
  const workspace = principal.workspace.slug;
  const { id, state, release, checks } = proposal;
  const [changes, source] = await Promise.all([
    listChanges(
      caller,
      id,
      query.page,
      query.oneOf(
        "check",
        checks.map(({ code }) => code),
      ),
    ),
    getCatalogEntry(principal, proposal.source),
  ]);
  const { pendingProposal: successor, lastSync } =
    source.versions.find(({ name }) => name === proposal.version) ?? {};
  const skippedHref =
    source.managed && lastSync ? sourcePath(workspace, source.slug, `/syncs?sync=${lastSync.id}`) : null;
  const [edited] = changes.rows;
  const mayGoOn =
    state === "pending" && proposal.kind === "edit" && proposal.requesterId === principal.identity;

  return (
    <Page
      title={
        release ? `Release ${release} of ${versionLabel(proposal)}` : `Changes to ${versionLabel(proposal)}`
      }
      badges={proposal.isLive ? <Badge tone="success">Live</Badge> : <StateBadge state={state} />}
      description={`${proposal.message.replace(/\.$/, "")}${proposal.baseRelease ? `, compared with release ${proposal.baseRelease}` : ", the first release"}.`}
      trail={trail}
      actions={
        <>
          {release && !proposal.isLive && source.managed && (
            <RollBackButton source={source.slug} release={release} />
          )}
          {mayGoOn && changes.total === 1 && edited && (
            <ButtonLink href={editorPath(workspace, source.slug, proposal.version, edited.path)}>
              Edit again
            </ButtonLink>
          )}
        </>
      }
    >
      <DecisionFacts
        subject={proposal}
        more={{
          Source: (
            <Link className="link" href={sourcePath(workspace, source.slug)}>
              {source.slug}
            </Link>
          ),
          Override: proposal.overrideReason,
          Documents: describeCounts(proposal.counts),
          Sensitivity: <SensitivityBadge label={source.rules.sensitivity} limited={source.limited} />,
          Readers: <Badges items={source.rules.readers} none="Everyone cleared" />,
        }}
      />
      {state === "replaced" && (
        <Callout tone="neutral">
          A later change replaced this proposal before anyone decided on it.{" "}
          {successor && (
            <Link className="underline" href={workspacePath(workspace, `/approvals/${successor}`)}>
              Review the newer one.
            </Link>
          )}
        </Callout>
      )}
      {proposal.kind !== "withdrawal" && (
        <CheckList checks={checks} query={query} skippedHref={skippedHref} />
      )}
      {can(principal, "eval:read") && <GateSection principal={principal} proposal={proposal} query={query} />}
      {changes.total > 0 ? (
        <ChangeList changes={changes.rows} />
      ) : (
        <EmptyState icon={Lock} title="You may not read these documents">
          {state === "pending"
            ? "Someone in a group that may read them has to review this."
            : "They are withdrawn, or for other groups than yours."}
        </EmptyState>
      )}
      <Pager of={changes} query={query} />
      {state === "pending" && (
        <DecisionForm
          key={id}
          kind="Proposal"
          id={id}
          hash={proposal.hash}
          blocked={isBlocked(checks)}
          eligibility={await proposalEligibility(principal, proposal)}
        />
      )}
    </Page>
  );
}
