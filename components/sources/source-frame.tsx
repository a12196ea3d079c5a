import { BadgeCheck, FilePlus, RefreshCw } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import { type Caller, can } from "@/lib/access/principal";
import { unique } from "@/lib/platform/collections";
import {
  editorPath,
  evaluationsPath,
  readersPath,
  sourcePath,
  trailPath,
  workspacePath,
} from "@/lib/platform/links";
import { plural } from "@/lib/platform/text";
import type { CatalogEntry } from "@/lib/sources/health/catalog";
import { isHosted, kindLabels } from "@/lib/sources/location/version-location";
import { isPublished } from "@/lib/sources/versions";
import { Badges } from "../ui/badge";
import { ButtonLink } from "../ui/button";
import { CommandButton } from "../ui/command-button";
import { Facts } from "../ui/facts";
import { formatBytes, sentenceCase } from "../ui/format";
import { Page } from "../ui/page";
import { Tabs } from "../ui/tabs";
import { Time } from "../ui/time";
import { FreshnessText, SensitivityBadge, StatusBadge } from "./source-badges";
import { SourceNotices } from "./source-notices";

interface SourceFrameProps {
  caller: Caller;
  source: CatalogEntry;
  tab: string;
  children: ReactNode;
}

function SourceActions({ workspace, source }: { workspace: string; source: CatalogEntry }): ReactNode {
  const { slug } = source;
  const writable = source.readable && source.versions.find(({ location }) => location.kind === "hosted");
  return (
    <>
      <CommandButton command="markReviewed" input={{ source: slug }} done={`Marked ${slug} as reviewed.`}>
        <BadgeCheck /> Mark reviewed
      </CommandButton>
      {!isHosted(source) && (
        <CommandButton command="requestSync" input={{ source: slug }} done="Sync started.">
          <RefreshCw /> Sync now
        </CommandButton>
      )}
      {writable && (
        <ButtonLink variant="primary" href={editorPath(workspace, slug, writable.name)}>
          <FilePlus /> New document
        </ButtonLink>
      )}
    </>
  );
}

/** The header and tabs that a source's pages share. */
export function SourceFrame({ caller: { principal }, source, tab, children }: SourceFrameProps): ReactNode {
  const workspace = principal.workspace.slug;
  const { slug, rules, managed, freshness, versions } = source;
  const tabs = Object.entries({
    Documents: true,
    Relations: source.readable,
    Releases: true,
    Syncs: managed && !isHosted(source),
    Withdrawn: source.mayWithdraw,
    Settings: managed,
  }).flatMap(([label, shown]) =>
    shown
      ? { label, href: sourcePath(workspace, slug, label === "Documents" ? "" : `/${label.toLowerCase()}`) }
      : [],
  );
  const syncedAt = versions
    .flatMap((version) => version.syncedAt ?? [])
    .sort((a, b) => b.getTime() - a.getTime())[0];
  return (
    <Page
      title={slug}
      badges={<StatusBadge status={source.status} />}
      description={rules.description}
      trail={[{ label: "Sources", href: workspacePath(workspace, "/sources") }]}
      actions={managed && <SourceActions workspace={workspace} source={source} />}
    >
      <Facts
        layout="strip"
        items={{
          Owner: rules.owner,
          From: unique(versions.map(({ location }) => kindLabels[location.kind])).join(", "),
          Class: sentenceCase(rules.class),
          Sensitivity: <SensitivityBadge label={rules.sensitivity} limited={source.limited} />,
          Readers: rules.readers.length > 0 && <Badges items={rules.readers} none="" />,
          Access: can(principal, "access:review") && (
            <Link className="link" prefetch={false} href={readersPath(workspace, { source: slug })}>
              Who can read it
            </Link>
          ),
          Audit: can(principal, "audit:read") && (
            <Link className="link" prefetch={false} href={trailPath(workspace, { source: slug })}>
              Its trail
            </Link>
          ),
          Quality: can(principal, "eval:read") && source.documents > 0 && (
            <Link
              className="link"
              prefetch={false}
              href={evaluationsPath(workspace, `/sources?source=${slug}`)}
            >
              Its score
            </Link>
          ),
          Freshness: !source.deprecation && (isPublished(source) || freshness.stale) && (
            <FreshnessText source={source} />
          ),
          Synced: syncedAt && <Time value={syncedAt} />,
          Size: source.readable && `${plural(source.documents, "document")}, ${formatBytes(source.bytes)}`,
        }}
      />
      <SourceNotices principal={principal} source={source} />
      <Tabs label="Source" current={tab} tabs={tabs} />
      {children}
    </Page>
  );
}
